using System.Globalization;

namespace Linkfit.Formulas;

/// <summary>The intervals of a call of cut, named as R names them.</summary>
internal sealed class Breaks
{
    private const int DefaultDigits = 3;
    private const int MaxDigits = 12;

    /// <summary>Intervals of equal width reach past the ends of the values by this share of their range.</summary>
    private const double Overhang = 1e-3;

    private readonly MatchedCall call;
    private readonly double[] breaks;
    private readonly bool isClosedAbove;
    private readonly bool includesEnd;

    /// <param name="call">The call.</param>
    /// <param name="findRange">Gives the least and greatest training value. Only intervals of equal width ask.</param>
    public Breaks(MatchedCall call, Func<double[]> findRange)
    {
        this.call = call;
        isClosedAbove = call.Flag("right") ?? true;
        includesEnd = call.Flag("include.lowest") ?? false;
        double[] given = call.ListOf("breaks")!;
        breaks = given is [var count] ? OfEqualWidth(count, findRange) : [.. given.Order()];
        if (breaks.Distinct().Count() < breaks.Length)
        {
            throw call.Fault(
                $"The breaks of {call.Node.Label} are not all different: "
                    + $"{string.Join(", ", breaks.Select(value => Format(value, MaxDigits)))}."
            );
        }
    }

    /// <summary>The breaks in rising order.</summary>
    public IReadOnlyList<double> All => breaks;

    /// <summary>Whether the call asks for each interval's number, from 1, in place of a factor.</summary>
    public bool AreNumbered => call.OptionalArgument("labels") is NumberNode { Kind: ColumnKind.Boolean, Value: 0 };

    // C's %g, as R's formatC has it.
    private static string Format(double value, int digits)
    {
        if (double.IsInfinity(value))
            return value > 0 ? "Inf" : "-Inf";

        string[] parts = (value + 0.0).ToString($"e{digits - 1}", CultureInfo.InvariantCulture).Split('e');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        if (exponent < -4 || exponent >= digits)
            return WithoutTrailingZeros(parts[0]) + exponent.ToString("'e+'00;'e-'00", CultureInfo.InvariantCulture);
        return WithoutTrailingZeros((value + 0.0).ToString($"F{digits - 1 - exponent}", CultureInfo.InvariantCulture));
    }

    private static string WithoutTrailingZeros(string number) =>
        number.Contains('.', StringComparison.Ordinal) ? number.TrimEnd('0').TrimEnd('.') : number;

    private double[] OfEqualWidth(double count, Func<double[]> findRange)
    {
        if (!double.IsInteger(count) || count is < 2 or > Limits.Coefficients)
            throw call.Fault($"cut takes a list of breaks, or a number of intervals from 2 to {Limits.Coefficients}.");

        double[] range = findRange();
        double width = range[1] - range[0];
        IEnumerable<double> inner = Enumerable.Range(1, (int)count - 1).Select(k => range[0] + k * (width / count));
        return [range[0] - Overhang * width, .. inner, range[1] + Overhang * width];
    }

    /// <summary>The interval that holds a number, or −1.</summary>
    public int PlaceOf(double x)
    {
        int found = Array.BinarySearch(breaks, x);
        int place = found < 0 ? ~found - 1 : found - (isClosedAbove ? 1 : 0);
        int last = breaks.Length - 2;
        if (found >= 0 && includesEnd)
            return Math.Clamp(place, 0, last);
        return place > last ? -1 : place;
    }

    public string[] Names()
    {
        double digits = call.OptionalArgument("dig.lab") is { } given ? call.Formula.Literal(given) : DefaultDigits;
        string[] ends = Ends((int)Math.Clamp(digits, 1, 2 * MaxDigits));
        (char open, char close) = isClosedAbove ? ('(', ']') : ('[', ')');
        string[] names = [.. ends.Zip(ends.Skip(1), (low, high) => $"{open}{low},{high}{close}")];
        if (includesEnd && isClosedAbove)
            names[0] = $"[{names[0][1..]}";
        else if (includesEnd)
            names[^1] = $"{names[^1][..^1]}]";
        return names;
    }

    // With more digits until they all differ. R pads Inf to the width of any -Inf.
    private string[] Ends(int digits)
    {
        string[] ends = Array.ConvertAll(breaks, value => Format(value, digits));
        if (ends.Distinct().Count() < ends.Length && digits < 2 * MaxDigits)
            return Ends(digits + 1);
        return ends is ["-Inf", .., "Inf"] ? [.. ends.Take(ends.Length - 1), " Inf"] : ends;
    }
}
