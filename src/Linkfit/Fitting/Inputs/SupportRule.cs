using Linkfit.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Fitting;

/// <summary>The responses that a support allows, and the same in words for a message.</summary>
internal readonly record struct SupportRule(double Least, double Greatest, bool IsWhole, string Words)
{
    /// <summary>A count that was computed may miss a whole number by this much, as in R.</summary>
    public const double WholeTolerance = 1e-7;

    public static SupportRule Of(Support support) =>
        support switch
        {
            Support.Real => From(-Limits.Magnitude, "a number of at most 1e100"),
            Support.Positive => From(
                double.Epsilon,
                "a positive number. For amounts with zeros, use the tweedie family"
            ),
            Support.NonNegative => From(0, "0 or more"),
            Support.Counts => WholeFrom(
                0,
                "a count: 0, 1, 2 and so on. "
                    + "For a rate, use counts with offset(log(exposure)), or the quasipoisson family"
            ),
            Support.PositiveCounts => WholeFrom(1, "a count of 1 or more"),
            _ => new(
                Least: 0,
                Greatest: 1,
                IsWhole: false,
                "0 or 1, ±1, a boolean, two labels, a proportion with its trials as weights, "
                    + "or cbind(successes, failures)"
            ),
        };

    public static SupportRule Of(FamilyKernel family) => Of(family.ResponseSupport).Within(family.Range);

    /// <summary>A density takes a plain number, so the words offer none of the binomial's forms.</summary>
    public static SupportRule Of(DensityKernel density)
    {
        SupportRule whole = Of(density.Support);
        string words = density.Support switch
        {
            Support.Proportion => "a number from 0 to 1",
            Support.Positive => "a positive number",
            Support.Counts => "a count: 0, 1, 2 and so on",
            _ => whole.Words,
        };
        return (whole with { Words = words }).Within(density.Range);
    }

    public bool Allows(double y)
    {
        bool isInRange = y >= Least && y <= Greatest;
        return isInRange && (!IsWhole || Math.Abs(y - Math.Round(y)) <= WholeTolerance);
    }

    private static SupportRule From(double least, string words) => new(least, Limits.Magnitude, IsWhole: false, words);

    private static SupportRule WholeFrom(double least, string words) => From(least, words) with { IsWhole = true };

    /// <summary>The rule under any declared bounds.</summary>
    private SupportRule Within(ResponseRange range)
    {
        string noun = IsWhole ? "a count" : "a number";
        string words = (range.Low > Least, range.High < Greatest) switch
        {
            (true, false) => Message.Text($"{noun} of at least {range.Low}"),
            (_, true) when double.IsInfinity(range.Low) => Message.Text($"{noun} of at most {range.High}"),
            (_, true) => Message.Text($"{noun} from {range.Low} to {range.High}"),
            _ => Words,
        };

        return new(Math.Max(Least, range.Low), Math.Min(Greatest, range.High), IsWhole, words);
    }
}
