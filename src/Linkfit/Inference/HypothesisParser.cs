using System.Globalization;
using System.Text.RegularExpressions;

namespace Linkfit.Inference;

/// <summary>
/// Reads a linear equation in a model's coefficients, such as "2*age - weight = 1", as contrast · β = value.
/// </summary>
internal sealed partial class HypothesisParser
{
    private readonly string equation;
    private readonly CoefficientList coefficients;
    private readonly string[] names;
    private readonly double[] contrast;
    private double value;
    private string unread;
    private bool isOnRightSide;

    private HypothesisParser(string equation, CoefficientList coefficients)
    {
        this.equation = equation;
        this.coefficients = coefficients;
        IEnumerable<string> bareNames = coefficients
            .Where(coefficient => coefficient.Parameter is not null)
            .Select(coefficient => coefficient.Name);
        names = [.. coefficients.Select(coefficient => coefficient.FullName), .. bareNames.Distinct()];
        contrast = new double[coefficients.Count];
        unread = equation.Trim();
    }

    public static (double[] Contrast, double Value) Parse(string equation, CoefficientList coefficients)
    {
        var parser = new HypothesisParser(equation, coefficients);
        parser.ReadEquation();
        return (parser.contrast, parser.value);
    }

    // What may stand before a name: a sign, a number and a star after the number, each of them optional.
    [GeneratedRegex(@"^(?<sign>[+-]?)\s*(?:(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\s*\*?\s*)?")]
    private static partial Regex Multiplier();

    private static bool StartsWithName(string text, string name) =>
        text.StartsWith(name, StringComparison.Ordinal) && text[name.Length..] is "" or [' ' or '+' or '-' or '=', ..];

    // Only the first term of a side can do without a sign.
    private void ReadEquation()
    {
        ReadTerm(needsSign: false);
        while (unread.Length > 0)
        {
            bool startsRightSide = unread[0] == '=' && !isOnRightSide;
            if (startsRightSide)
            {
                isOnRightSide = true;
                unread = unread[1..].TrimStart();
            }
            ReadTerm(needsSign: !startsRightSide);
        }
    }

    // A term is a coefficient with any multiplier, or a number alone.
    private void ReadTerm(bool needsSign)
    {
        // A name may start with a digit, as that of a class does in "2: x".
        Match sign = Multiplier().Match(unread[..^unread.TrimStart('+', '-', ' ').Length]);
        bool isBareName = names.Any(known => StartsWithName(unread[sign.Length..], known));
        Match multiplier = isBareName ? sign : Multiplier().Match(unread);
        string afterMultiplier = unread[multiplier.Length..];

        // Names such as factor(g)2 or a:b hold operators, so the longest name that fits is taken.
        string? name = names.Where(known => StartsWithName(afterMultiplier, known)).MaxBy(known => known.Length);
        bool lacksSign = needsSign && multiplier.Groups["sign"].Length == 0;
        bool canStandAlone = multiplier.Groups["number"].Success && !multiplier.Value.Contains('*');
        if (lacksSign || (name is null && !canStandAlone))
            throw Unreadable(afterMultiplier);

        double factor = FactorOnLeftSide(multiplier);
        if (name is null)
            value -= factor;
        else
            contrast[coefficients.IndexOf(name)] += factor;
        unread = afterMultiplier[(name?.Length ?? 0)..].TrimStart();
    }

    // A term's multiplier, once the term has been moved to the left of the equals sign.
    private double FactorOnLeftSide(Match multiplier)
    {
        Group number = multiplier.Groups["number"];
        double size = number.Success ? double.Parse(number.Value, CultureInfo.InvariantCulture) : 1;
        double signed = multiplier.Groups["sign"].Value == "-" ? -size : size;
        return isOnRightSide ? -signed : signed;
    }

    private LinkfitException Unreadable(string afterMultiplier)
    {
        string suggestion = Spelling.Suggest(afterMultiplier.Split(' ')[0], names);
        return Error.Request(
            $"Cannot read '{Spelling.Shorten(equation)}' at '{Spelling.Shorten(unread)}'.{suggestion} "
                + $"Write a sum such as '2*a - b = 1' of {Spelling.List(names)}."
        );
    }
}
