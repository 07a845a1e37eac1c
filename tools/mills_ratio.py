"""Prints the coefficients of ScalarFunctions.MillsPolynomial. Needs mpmath."""
from mpmath import chebyfit, erfc, exp, mp, mpf, pi, sqrt

mp.dps = 60
SHIFT = 5


def scaled_ratio(t):
    x = SHIFT * (1 + t) / (1 - t)
    return (x + SHIFT) * sqrt(pi / 2) * erfc(x / sqrt(2)) * exp(x * x / 2)


coefficients, error = chebyfit(scaled_ratio, [-1, 1 - mpf(10) ** -15], 24, error=True)
print(", ".join(repr(float(c)) for c in reversed(coefficients)))
print("largest error", float(error))
