using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// Keeps the algebra from rounding constants. Terms that cancel at a point, as 1/θ² − c²·… do, stop cancelling if c² is
/// rounded, and no precision at run time could mend that. So a formula that may cancel is derived with only short
/// binary fractions as numbers, whose products are exact, and with any other constant held in a node.
/// </summary>
internal static class ExactConstants
{
    /// <summary>A number is short if it is a whole multiple of the reciprocal of this, and no more than this.</summary>
    private const double ShortRange = 1024;

    /// <summary>Past this product of numerator and denominator, a double is near some fraction by chance.</summary>
    private const double RecognisableSize = 1e13;

    /// <summary>A few units in the last place, for the rounding of the arithmetic that led to a number.</summary>
    private const double FractionTolerance = 1e-15;

    /// <summary>Whether the derivation on this thread keeps its constants.</summary>
    [field: ThreadStatic]
    public static bool AreKept { get; private set; }

    public static TResult Keeping<TResult>(Func<TResult> derive)
    {
        AreKept = true;
        try
        {
            return derive();
        }
        finally
        {
            AreKept = false;
        }
    }

    /// <summary>A declared number: itself, or a node that the algebra will not multiply out.</summary>
    public static Expr Literal(double value) => AreKept && !IsShort(value) ? Held(value) : value;

    /// <summary>
    /// A function or power of numbers: its value, or the node itself if that value is not to be trusted.
    /// </summary>
    public static Expr Fold(double value, string function, params Expr[] numbers)
    {
        if (!AreKept || IsShort(value))
            return value;

        // The order of a polygamma function stays a number, as an exponent does.
        int held = function == Fn.Polygamma ? 1 : 0;
        return Expr.Node(function, [.. numbers.Select((number, i) => i == held ? Held(number.Value) : number)]);
    }

    /// <summary>Whether a number may be taken out of a sum, which brings its reciprocal into the algebra.</summary>
    public static bool MayDivideBy(double value) => !AreKept || (IsShort(value) && IsShort(1 / value));

    /// <summary>
    /// The fraction that a positive number stands for, by its continued fraction, if it stands for one.
    /// </summary>
    public static (double Numerator, double Denominator)? FractionOf(double value)
    {
        (double Numerator, double Denominator) earlier = (1, 0);
        (double Numerator, double Denominator) latest = (Math.Floor(value), 1);
        double rest = value - Math.Floor(value);
        while (Math.Max(1, latest.Numerator) * latest.Denominator <= RecognisableSize)
        {
            if (Math.Abs(latest.Numerator / latest.Denominator - value) <= FractionTolerance * value)
                return latest;
            double whole = Math.Floor(1 / rest);
            rest = 1 / rest - whole;
            (earlier, latest) = (
                latest,
                (whole * latest.Numerator + earlier.Numerator, whole * latest.Denominator + earlier.Denominator)
            );
        }
        return null;
    }

    private static bool IsShort(double value) =>
        !PartEvaluator.IsFinite(value) || (Math.Abs(value) <= ShortRange && value * ShortRange % 1 == 0);

    private static Expr Held(double value)
    {
        Expr size = Expr.Node(Fn.Constant, Math.Abs(value));
        return value < 0 ? Expr.Node("*", -1, size) : size;
    }
}
