"""Writes functions.csv: each function that a declaration may call, of θ = logistic(η), with two derivatives in η. Needs mpmath."""
import mpmath as m

m.mp.dps = 60
FUNCTIONS = {
    "double.LogP1(theta)": m.log1p,
    "double.ExpM1(theta)": m.expm1,
    "Math.Cbrt(theta - 2)": lambda t: -m.cbrt(2 - t),
    "Math.Log10(theta)": m.log10,
    "Math.Log2(theta)": lambda t: m.log(t, 2),
    "Math.Abs(theta - 2)": lambda t: 2 - t,
    "Math.Asin(theta)": m.asin,
    "Math.Acos(theta)": m.acos,
    "Math.Asinh(-3 * theta)": lambda t: m.asinh(-3 * t),
    "Math.Acosh(1 + theta)": lambda t: m.acosh(1 + t),
    "Math.Atanh(theta)": m.atanh,
    "Special.LogGamma(theta)": m.loggamma,
    "Special.Beta(1 + theta, 2.5)": lambda t: m.beta(1 + t, 2.5),
    "Special.NormalQuantile(theta)": lambda t: m.sqrt(2) * m.erfinv(2 * t - 1),
}

print("body;eta;value;slope;curvature")
for body, function in FUNCTIONS.items():
    for eta in (-18, -0.5, 2, 15):
        slopes = m.diffs(lambda e: function(1 / (1 + m.exp(-e))), m.mpf(eta), 2)
        print(body, eta, *(m.nstr(value, 17) for value in slopes), sep=";")
