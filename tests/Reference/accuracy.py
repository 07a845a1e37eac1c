"""Writes accuracy.csv: each family's quantities at extreme arguments, from its textbook density in 700 digits. Needs mpmath."""
from mpmath import atan, diff, exp, expm1, log, loggamma, mp, mpf, ncdf, npdf, nstr, pi

mp.dps = 700
TAILS = {  # theta, 1 - theta and the slope
    "logit": lambda e: (1 / (1 + exp(-e)), 1 / (1 + exp(e)), exp(-e) / (1 + exp(-e)) ** 2),
    "probit": lambda e: (ncdf(e), ncdf(-e), npdf(e)),
    "cloglog": lambda e: (-expm1(-exp(e)), exp(-exp(e)), exp(e - exp(e))),
    "loglog": lambda e: (exp(-exp(-e)), -expm1(-exp(-e)), exp(-e - exp(-e))),
    "cauchit": lambda e: (0.5 + atan(e) / pi, 0.5 - atan(e) / pi, 1 / (pi * (1 + e * e))),
}
NEAR = [-5, -0.9, -1e-7, 0, 0.3, 1.1, 5]
ETAS = {"logit": [-700, -300, -37, 37, 300, 700], "probit": [-35, -20, -8.5, 8.5, 20, 35], "cloglog": [-700, -100, -37, -18, 3, 6],
        "loglog": [-6, -3, 18, 37, 100, 700], "cauchit": [-1e9, -700, 700, 1e9]}
COUNTS = [(0, -30), (0, 2), (1, -700), (3, 1), (7, 300), (250, 5.5), (3e9, 21.82187), (3e9, 21.8218781), (3e9, 20), (8e9, 3)]


def xlog(x, y):
    return 0 if x == 0 else x * log(y)


def show(family, link, y, eta, *values):
    print(family, link, repr(float(y)), repr(float(eta)), *(nstr(v, 17, min_fixed=0, max_fixed=0) for v in values), sep=",")


def from_density(family, link, density, variance, inverse, points):
    for y, eta in ((mpf(a), mpf(b)) for a, b in points):
        mu, slope = inverse(eta), diff(inverse, eta)
        gain = slope / variance(mu)
        show(family, link, y, eta, (y - mu) * gain, slope * gain, 2 * (density(y, y) - density(y, mu)), density(y, mu), (abs(y) + abs(mu)) * abs(gain))


print("family,link,y,eta,score,information,deviance,logLikelihood,scoreTerms")
for name, tails in TAILS.items():
    for eta in map(mpf, ETAS[name] + NEAR):
        p, q, slope = tails(eta)
        for y in map(mpf, (0, 0.25, 1)):
            own = y * log(p) + (1 - y) * log(q)
            show("binomial", name, y, eta, y * slope / p - (1 - y) * slope / q, slope ** 2 / (p * q),
                 2 * (xlog(y, y) + xlog(1 - y, 1 - y) - own), own, y * slope / p + (1 - y) * slope / q)
size = mpf(2)
from_density("poisson", "log", lambda y, m: xlog(y, m) - m - loggamma(y + 1), lambda m: m, exp, COUNTS)
from_density("negative-binomial", "log", lambda y, m: loggamma(y + size) - loggamma(size) - loggamma(y + 1) + size * log(size / (size + m)) + xlog(y, m / (size + m)),
             lambda m: m + m * m / size, exp, COUNTS + [(5, 600)])
from_density("gamma", "log", lambda y, m: -y / m - log(m), lambda m: m * m, exp, [(1e-9, 3), (2, 0.7), (5e12, 29.2), (3, 600)])
from_density("gaussian", "identity", lambda y, m: -(y - m) ** 2 / 2 - log(2 * pi) / 2, lambda m: 1, lambda e: e, [(1e9 + 0.5, 1e9), (-3, 4)])
from_density("inverse-gaussian", "log", lambda y, m: -(y - m) ** 2 / (2 * m * m * y) - log(2 * pi * y ** 3) / 2, lambda m: m ** 3, exp, [(2, 0.1), (1e6, 13.8), (1e-3, 9)])
