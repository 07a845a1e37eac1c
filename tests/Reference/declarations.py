"""Composes random valid declarations, and prints them with their values from mpmath, one JSON object a line.

    python3 declarations.py [COUNT [SEED]] > declarations.jsonl

A declaration is a textbook family whose parameter is a chain of random monotone maps of theta, under a random link.
Its values come from the same C# text, by central differences in 1,000 digits.
"""
import json
import random
import re
import sys
from types import SimpleNamespace

import mpmath as m

# The range of the parameter p, the support, A, B, Q, and two responses.
FAMILIES = [
    ("positive", "Counts", "Math.Exp(-p)", "1 / Special.Factorial(y)", "Math.Log(p)", [0, 3]),
    ("positive", "PositiveCounts", "1 / (Math.Exp(p) - 1)", "1 / Special.Factorial(y)", "Math.Log(p)", [1, 4]),
    ("positive", "PositiveCounts", "Math.Exp(-p) / (1 - Math.Exp(-p))", "1 / Special.Factorial(y)", "Math.Log(p)", [1, 2]),
    ("positive", "PositiveCounts", "1 / (Math.Pow(1 + p / 2.5, 2.5) - 1)",
     "Special.Gamma(y + 2.5) / (Special.Gamma(2.5) * Special.Factorial(y))", "Math.Log(p / (2.5 + p))", [1, 5]),
    ("positive", "Positive", "p * p * p", "y * y / 2", "-p", [0.2, 7]),
    ("positive", "Real", "1 / Special.Gamma(p)", "Math.Exp(-Math.Exp(y))", "p", [-2, 0.5]),
    ("unit", "Proportion", "1 - p", "1", "Math.Log(p / (1 - p))", [0, 1]),
    ("unit", "Counts", "p", "1", "Math.Log(1 - p)", [0, 2]),
    ("unit", "PositiveCounts", "-1 / Math.Log(1 - p)", "1 / y", "Math.Log(p)", [1, 3]),
    ("unit", "PositiveCounts", "1 / p", "Math.Pow(y, y - 1) / Special.Factorial(y)", "Math.Log(p) - p", [1, 2]),
    ("unit", "Proportion", "(1 - p) * Math.Log((1 - p) / p) / (1 - 2 * p)", "1", "Math.Log(p / (1 - p))", [0.1, 0.5]),
    ("unit", "Real", "Math.Cos(p)", "1 / (2 * Math.Cosh(Math.PI * y / 2))", "p", [-1, 0.4]),
    ("real", "Proportion", "p / (Math.Exp(p) - 1)", "1", "p", [0.3, 0.9]),
    ("real", "Proportion", "Math.Exp(-p) * p / Math.Sinh(p)", "1", "2 * p", [0.5, 0.2]),
    ("real", "Real", "Math.Exp(-p * p / 2)", "Math.Exp(-y * y / 2) / Math.Sqrt(2 * Math.PI)", "p", [-1, 2]),
    ("real", "Positive", "Math.Exp(-p * p / 2) / Special.NormalCdf(p)",
     "Math.Exp(-y * y / 2) / Math.Sqrt(2 * Math.PI)", "p", [0.1, 2]),
]

# Monotone maps of x, from one range into another.
MAPS = {
    ("real", "real"): ["0.3 * x", "Math.Log(2) * x", "0.123457 * x", "x + x * x * x / 3", "Math.Sinh(x / 7)"],
    ("real", "positive"): ["Math.Exp(x)", "Math.Log(1 + Math.Exp(x))", "x + Math.Sqrt(1 + x * x)", "Math.Pow(1.5, x)"],
    ("real", "unit"): ["1 / (1 + Math.Exp(-x))", "(1 + Math.Tanh(x / 3)) / 2", "Special.NormalCdf(x / 3)",
                       "0.5 + Math.Atan(x) / 4"],
    ("positive", "real"): ["Math.Log(x)", "x - 1 / x", "Math.Log(x, 10)"],
    ("positive", "positive"): ["Math.Sqrt(x)", "Math.Pow(x, 0.3)", "Math.Log(1 + x)", "Math.Sqrt(1 + x) - 1", "0.7 * x"],
    ("positive", "unit"): ["x / (1 + x)", "1 - 1 / (1 + 0.1 * x)", "1 - Math.Exp(-x)", "Math.Tanh(x)"],
    ("unit", "real"): ["Math.Log(x / (1 - x))", "2 * x - 1", "Math.Tan(3 * (x - 0.5))"],
    ("unit", "positive"): ["-Math.Log(1 - x)", "x / (1 - x)", "Math.Cosh(x) - 1", "Special.Gamma(2 + x) - 1"],
    ("unit", "unit"): ["0.2 + 0.8 * x", "x * x", "1 - Math.Pow(1 - x, 3)", "Math.Sin(x)", "1 - Math.Cos(x)"],
}

# The range of theta, the inverse link, and the largest |eta| tried.
LINKS = {
    "Identity": ("real", lambda e: e, 40),
    "Log": ("positive", m.exp, 300),
    "Logit": ("unit", lambda e: 1 / (1 + m.exp(-e)), 300),
    "Probit": ("unit", m.ncdf, 15),
    "CLogLog": ("unit", lambda e: -m.expm1(-m.exp(e)), 5),
    "LogLog": ("unit", lambda e: m.exp(-m.exp(-e)), 5),
    "Cauchit": ("unit", lambda e: 0.5 + m.atan(e) / m.pi, 300),
}
DISTANCES = [1e-12, 1e-5, 0.003, 0.1, 1.3, 5, 15, 40, 300]

FUNCTIONS = {
    "Math": SimpleNamespace(
        Exp=m.exp, Log=m.log, Pow=m.power, Sqrt=m.sqrt, Sin=m.sin, Cos=m.cos, Tan=m.tan, Atan=m.atan,
        Sinh=m.sinh, Cosh=m.cosh, Tanh=m.tanh, PI=m.pi),
    "Special": SimpleNamespace(Gamma=m.gamma, Factorial=m.factorial, NormalCdf=m.ncdf),
    "exact": m.mpf,
}


def function(text, variable):
    with_exact_numbers = re.sub(r"\d+(\.\d+)?", r"exact('\g<0>')", text)
    return eval(f"lambda {variable}: {with_exact_numbers}", FUNCTIONS)


def values(a, b, q, parameter, responses, eta):
    """The mean, variance and information, and each response's score and log-likelihood. None where they are absurd."""
    step = m.mpf(10) ** -60
    # A nudge past any 0/0, far too small to show in a double.
    centre = m.mpf(eta) + step / 3
    ps = [parameter(centre + k * step) for k in (-1, 0, 1)]
    if not m.mpf(10) ** -200 < abs(ps[1]) < 10**6 or abs(1 - ps[1]) < m.mpf(10) ** -200:
        return None
    log_as, qs = [m.log(a(p)) for p in ps], [q(p) for p in ps]
    means = [-(log_as[k + 1] - log_as[k]) / (qs[k + 1] - qs[k]) for k in (0, 1)]
    mean, slope = (means[0] + means[1]) / 2, (qs[2] - qs[0]) / (2 * step)
    variance = (means[1] - means[0]) / step / slope
    found = [mean, variance, variance * slope**2]
    for y in responses:
        found += [(y - mean) * slope, log_as[1] + m.log(b(m.mpf(y))) + y * qs[1]]
    return found if all(m.mpf(10) ** -290 < abs(v) < m.mpf(10) ** 290 for v in found) else None


def confirmed_values(*arguments):
    results = []
    for m.mp.dps in (700, 1000):
        try:
            results.append(values(*arguments))
        except (ZeroDivisionError, OverflowError, TypeError):
            return None
    if None in results or any(abs(u / v - 1) > 1e-20 for u, v in zip(*results)):
        return None
    return [float(m.nstr(v, 14)) for v in results[1]]


def compose(draw):
    target, support, a, b, q, responses = draw.choice(FAMILIES)
    link = draw.choice(list(LINKS))
    start, inverse, reach = LINKS[link]
    ranges = [start, draw.choice(["real", "positive", "unit"]), target] if draw.random() < 0.4 else [start, target]
    maps = [draw.choice(MAPS[pair]) for pair in zip(ranges, ranges[1:])]
    if ranges == [target, target] and draw.random() < 0.5:
        maps = []

    def parameter(eta):
        x = inverse(eta)
        for text in maps:
            if abs(x) > 10**6 and re.search("Exp|Pow\\(1.5|Sinh|Tanh|Normal", text):
                raise OverflowError
            x = function(text, "x")(x)
        return x

    formulas = function(a, "p"), function(b, "y"), function(q, "p")
    etas = [0] + [draw.choice([-1, 1]) * distance for distance in DISTANCES if distance <= reach] + [-reach, reach]
    points = [[eta, *found] for eta in sorted(set(etas)) if (found := confirmed_values(*formulas, parameter, responses, eta))]
    return {"link": link, "support": support, "maps": maps, "a": a, "b": b, "q": q, "responses": responses, "points": points}


count = int(sys.argv[1]) if len(sys.argv) > 1 else 60
draw = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
for _ in range(count):
    print(json.dumps(compose(draw), separators=(",", ":")), flush=True)
