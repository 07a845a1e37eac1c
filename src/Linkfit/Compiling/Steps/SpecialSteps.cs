using Linkfit.Symbolic;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>The functions that <see cref="Math"/> lacks, from those that it has, so that every target gets them.</summary>
internal static class SpecialSteps
{
    /// <summary>Up to here a whole power is multiplied out, which is several times as fast.</summary>
    private const int MostFactors = 4;

    /// <summary>Beyond this, eˣ − 1 loses less than two digits.</summary>
    private const double Expm1SeriesLimit = 1.0 / 32;

    /// <summary>Within that limit, the next term is below rounding error.</summary>
    private const int Expm1Terms = 9;

    /// <summary>From here up, the first term that Stirling's series leaves out is below rounding error.</summary>
    private const int StirlingShift = 12;

    /// <summary>xʸ. Unlike Math.Pow, it is NaN whenever either is.</summary>
    public static Step Power(Step x, Step y)
    {
        if (y is Constant { Value: >= 1 and <= MostFactors and var whole } && double.IsInteger(whole))
            return Product(Enumerable.Repeat(x, (int)whole));

        Step power = Call(nameof(Math.Pow), x, y);
        return y is Constant { Value: not 0 } ? power : power + 0 * (x + y);
    }

    /// <summary>log(1 + x), with a first-order correction for what rounding the sum lost.</summary>
    public static Step Log1p(Step x)
    {
        Step rounded = 1 + x;
        return If(Less(Abs(x), 1), Log(rounded) + (x - (rounded - 1)) / rounded, Log(rounded));
    }

    /// <summary>eˣ − 1.</summary>
    public static Step Expm1(Step x)
    {
        double[] series = [.. Enumerable.Range(1, Expm1Terms).Select(k => 1 / ScalarFunctions.Gamma(k + 1))];
        return If(Less(Abs(x), Expm1SeriesLimit), x * Polynomial(series, x), Exp(x) - 1);
    }

    /// <summary>R's round: to the nearer of the two candidates as doubles, and a tie to the even one.</summary>
    public static Step Round(Step x, double digits)
    {
        double unit = Math.Pow(10, Math.Round(digits));
        Step below = Call(nameof(Math.Floor), x * unit);
        Step down = below / unit;
        Step up = Call(nameof(Math.Ceiling), x * unit) / unit;
        Step isEven = Equal(2 * Call(nameof(Math.Floor), below / 2), below);
        Step goesDown = If(isEven, LessOrEqual(x - down, up - x), Less(x - down, up - x));
        return If(IsFinite(down), If(goesDown, down, up), x);
    }

    /// <summary>Φ(−x), for x ≥ 0.</summary>
    public static Step NormalTail(Step x) => Exp(-0.5 * x * x - ScalarFunctions.LogSqrtTwoPi) * MillsRatio(x);

    /// <summary>Φ(−x)/φ(x), for x ≥ 0.</summary>
    public static Step MillsRatio(Step x)
    {
        Step inverse = 1 / (x + ScalarFunctions.MillsShift);
        Step t = 1 - 2 * ScalarFunctions.MillsShift * inverse;

        // Even and odd powers are summed apart, which halves the chain of dependent operations.
        Step square = t * t;
        Step even = Polynomial([.. ScalarFunctions.MillsPolynomial.Where((_, k) => k % 2 == 0)], square);
        Step odd = Polynomial([.. ScalarFunctions.MillsPolynomial.Where((_, k) => k % 2 == 1)], square);
        return (even + t * odd) * inverse;
    }

    /// <summary>log Γ(x), for x > 0, by Stirling's series at x + 12.</summary>
    public static Step LogGamma(Step x)
    {
        Step shifted = x + StirlingShift;
        double[] series = [.. ScalarFunctions.Bernoulli.Select((number, k) => number / ((2 * k + 2) * (2 * k + 1)))];
        Step remainder = Polynomial(series, 1 / (shifted * shifted)) / shifted;
        Step risingProduct = Product(Enumerable.Range(0, StirlingShift).Select(k => x + k));
        Step stirling = (shifted - 0.5) * Log(shifted) - shifted + ScalarFunctions.LogSqrtTwoPi + remainder;
        return If(Less(0, x), stirling - Log(risingProduct), double.NaN);
    }

    /// <summary>The derivative of <see cref="LogGamma"/>.</summary>
    public static Step Digamma(Step x)
    {
        Step shifted = x + StirlingShift;
        Step inverseSquare = 1 / (shifted * shifted);
        double[] series = [.. ScalarFunctions.Bernoulli.Select((number, k) => number / (2 * k + 2))];
        Step climb = Sum(Enumerable.Range(0, StirlingShift).Select(k => 1 / (x + k)));
        return Log(shifted) - 0.5 / shifted - inverseSquare * Polynomial(series, inverseSquare) - climb;
    }

    /// <summary>Horner's rule, with the constant term first.</summary>
    private static Step Polynomial(double[] coefficients, Step x) =>
        Enumerable.Reverse(coefficients).Skip(1).Aggregate((Step)coefficients[^1], (sum, next) => sum * x + next);
}
