"""Writes slopes.csv: each built-in density's logarithm, scores and information at extreme arguments, in 400 digits. Needs mpmath."""
from itertools import product

from mpmath import diff, exp, expm1, log, log1p, loggamma, mp, mpf, ncdf, nstr, pi

mp.dps = 400


def chance(eta):
    return 1 / (1 + exp(-eta))


def poisson(y, mu):
    return y * mu - exp(mu) - loggamma(y + 1)


def polya(y, mu, size):
    k = exp(size)
    return loggamma(y + k) - loggamma(k) - loggamma(y + 1) + y * (mu - size) - (y + k) * log1p(exp(mu - size))


def inflated(count):
    return lambda y, mu, zero, *size: log((y == 0) * chance(zero) + chance(-zero) * exp(count(y, mu, *size)))


def hurdle(count):
    return lambda y, mu, zero, *size: log(chance(zero)) if y == 0 else log(chance(-zero)) + count(y, mu, *size) - log(-expm1(count(0, mu, *size)))


def beta(y, mu, phi):
    a, b = chance(mu) * exp(phi), chance(-mu) * exp(phi)
    return (a - 1) * log(y) + (b - 1) * log(1 - y) + loggamma(a + b) - loggamma(a) - loggamma(b)


def student(y, mu, sigma, df):
    v = exp(df)
    return loggamma((v + 1) / 2) - loggamma(v / 2) - log(v * pi) / 2 - sigma - (v + 1) / 2 * log1p(((y - mu) / exp(sigma)) ** 2 / v)


def tobit(y, mu, sigma):
    return log(ncdf(-mu / exp(sigma))) if y == 0 else -(((y - mu) / exp(sigma)) ** 2 + log(2 * pi)) / 2 - sigma


def gamma(y, mu, phi):
    k = exp(-phi)
    return k * log(k * y * mu) - k * y * mu - log(y) - loggamma(k)


COUNTS = [(0, -25), (0, 7), (1, -25), (4, 1.2), (1e6, 13.8)]
CASES = [
    ("zero-inflated-poisson", inflated(poisson), COUNTS, [-35, 0.3, 35]),
    ("hurdle-poisson", hurdle(poisson), COUNTS, [-35, 35]),
    ("zero-inflated-negative-binomial", inflated(polya), COUNTS, [-35, 2], [-12, 0.5, 25]),
    ("hurdle-negative-binomial", hurdle(polya), COUNTS, [0.3], [-25, 0.5, 25]),
    ("negative-binomial", polya, COUNTS, [-20, 2, 30]),
    ("beta", beta, [(1e-12, -20), (0.3, -0.85), (1 - 1e-9, 3)], [-10, 1, 20]),
    ("student-t", student, [(1, 1), (1e9 + 0.5, 1e9), (-1e8, 2)], [-9, 0.5], [-6, 1, 28]),
    ("tobit", tobit, [(0, -8), (0, 0.4), (0, 300), (2, 2.5)], [-3, 0, 6]),
    ("gamma", gamma, [(1e-9, 0.3), (2, 0.5001), (5e12, 1e-12)], [-20, 0, 8]),
]

print("density,y,etas,logDensity,scores,information")
for name, density, points, *later in CASES:
    for (y, first), *rest in product(points, *later):
        etas = [mpf(eta) for eta in (first, *rest)]
        count = len(etas)

        def slope(*parts):
            return diff(lambda *at: density(mpf(y), *at), etas, tuple(parts.count(k) for k in range(count)), h=mpf(10) ** -100)

        def show(values):
            return " ".join(nstr(value, 17, min_fixed=0, max_fixed=0) for value in values)

        information = [-slope(j, k) for j in range(count) for k in range(j + 1)]
        print(name, repr(float(y)), " ".join(repr(float(eta)) for eta in etas), show([density(mpf(y), *etas)]),
              show(map(slope, range(count))), show(information), sep=",")
