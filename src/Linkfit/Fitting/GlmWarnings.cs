using System.Runtime.InteropServices;
using Linkfit.CompilerServices;
using Linkfit.Matrices;

namespace Linkfit.Fitting;

/// <summary>The warnings that concern a GLM's family and response.</summary>
internal static class GlmWarnings
{
    /// <summary>R's binomial family allows a number of successes to miss a whole one by this much.</summary>
    public const double WholeSuccessTolerance = 1e-3;

    public static FitWarning InfiniteDeviance =>
        FitWarning.Of(
            WarningCode.InfiniteDeviance,
            $"The deviance is infinite, because a response lies on the edge of the support. "
                + $"The estimates and their standard errors are not affected."
        );

    public static FitWarning InfiniteSize =>
        FitWarning.Of(
            WarningCode.InfiniteSize,
            $"The size has no finite estimate, because the counts vary no more than a Poisson's. "
                + $"The coefficients are those of the poisson family: use that."
        );

    public static FitWarning NoInformation =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The information matrix is too large to form, so there are no standard errors, "
                + $"and aliasing and separation were not checked. A ridge rules out both."
        );

    public static FitWarning LostDigits =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"Beside the factors of many levels, the other columns are so nearly collinear that the standard errors may "
                + $"have lost their digits. Centre columns that vary little, or use poly()."
        );

    public static FitWarning PowerAtEnd(double power)
    {
        string advice =
            power < Tweedie.FirstPower
                ? "The responses look like multiples of one amount: try a family of counts."
                : "Try the gamma family, or give a power.";
        return FitWarning.Of(
            WarningCode.Boundary,
            $"The power ran to {power}, an end of the range that is searched, and has no standard error. {advice}"
        );
    }

    /// <summary>Names the first row whose successes are not whole, if the family counts them.</summary>
    public static FitWarning? FractionalSuccesses(Sample sample, FamilyKernel family)
    {
        if (family.Support != Support.Proportion)
            return null;
        if (sample.Rows.Pages(withDesign: false).All(page => AreAllZerosAndOnes(sample.Y, page.Rows)))
            return null;

        int row = sample.Rows.All.FirstOrDefault(row => IsFractional(sample, row), -1);
        if (row < 0 || !family.CountsTrials)
            return null;
        return FitWarning.Of(
            WarningCode.FractionalCounts,
            $"{sample.PlaceOf(row)} has {Successes(sample, row):G6} successes, not a whole number. "
                + $"Give a proportion's trials as weights, or use the quasibinomial family."
        );
    }

    // The commonest response is cleared by one vectorised search of its bits.
    private static bool AreAllZerosAndOnes(double[] y, RowSet rows)
    {
        if (rows.List is not null)
            return false;
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(y.AsSpan(0, rows.Total));
        return !bits.ContainsAnyExcept(0, BitConverter.DoubleToInt64Bits(1));
    }

    private static bool IsFractional(Sample sample, int row)
    {
        if (sample.Y[row] is not (> 0 and < 1))
            return false;
        double successes = Successes(sample, row);
        return Math.Abs(successes - Math.Round(successes)) > WholeSuccessTolerance;
    }

    private static double Successes(Sample sample, int row) => sample.Y[row] * sample.TrialsOf(row);
}
