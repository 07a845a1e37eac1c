using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Solvers;

namespace Linkfit.Sql;

/// <summary>The warnings of a fit in an engine, which can diagnose less than one in memory.</summary>
internal static class SqlWarnings
{
    /// <summary>A double's decimal digits. The normal equations lose one for each tenfold variance inflation.</summary>
    private const int FullDigits = 15;

    /// <summary>
    /// Past this variance inflation fewer than seven digits are left, and an engine has no QR to move to.
    /// </summary>
    private const double MaxQuietInflation = 1e8;

    /// <summary>A family's formulas are tried at the ends of this many equal steps across the fitted η.</summary>
    private const int EtaSteps = 256;

    /// <summary>The share of a row's information that may be rounding without a warning.</summary>
    private const double MaxQuietLoss = 1e-7;

    /// <param name="problem">The model.</param>
    /// <param name="solution">Where the fit ended.</param>
    /// <param name="drifting">The coefficients that kept moving.</param>
    /// <param name="nearlyAliased">The coefficients that were dropped although they are not exactly aliased.</param>
    /// <param name="etaRange">The least and the greatest fitted η.</param>
    public static FitWarning[] Of(
        SqlProblem problem,
        Solution solution,
        string[] drifting,
        string[] nearlyAliased,
        (double Least, double Greatest) etaRange
    )
    {
        string[] names = problem.Frame.Recipe.Names;
        List<FitWarning> warnings = [];
        foreach (FitWarning warning in SolutionWarnings.Of(solution, solution.Beta, j => names[j], remedies: ""))
        {
            bool isNotConverged = warning.Code == WarningCode.NotConverged;
            warnings.Add(isNotConverged ? NotConverged(problem.EngineName, solution.Iterations, drifting) : warning);
        }

        if (nearlyAliased.Length > 0)
            warnings.Add(DroppedColumns(nearlyAliased));
        else if (solution is { Converged: true, Factor.Inflation: > MaxQuietInflation })
            warnings.Add(LostDigits(solution.Factor.Inflation));

        if (
            solution.At is { IsValid: true }
            && CancellingEta(problem.Kernel, etaRange.Least, etaRange.Greatest) is { } eta
        )
        {
            warnings.Add(Cancels(problem, eta));
        }

        if (!double.IsFinite(problem.SaturatedLoss))
            warnings.Add(GlmWarnings.InfiniteDeviance);
        if (problem.Kernel.CountsTrials && problem.FractionalRows > 0)
            warnings.Add(FractionalSuccesses(problem.FractionalRows));
        if (problem.Kernel.DensityWarning is { } density)
            warnings.Add(new(WarningCode.Density, density, []));
        return [.. warnings, .. problem.Frame.Notes.Select(FitWarning.OfInput)];
    }

    // An engine has only doubles. Formulas cancel at η = 0 more often than anywhere, so that is tried too.
    private static double? CancellingEta(FamilyKernel family, double least, double greatest)
    {
        double step = (greatest - least) / EtaSteps;
        IEnumerable<double> etas = Enumerable.Range(0, EtaSteps + 1).Select(k => least + k * step);
        foreach (double eta in etas.Append(Math.Clamp(0, least, greatest)))
        {
            double loss = family.LossInDoubles(Quantity.Information, eta);
            if (loss > 0 && loss > MaxQuietLoss * family.FisherInformation(eta))
                return eta;
        }
        return null;
    }

    private static FitWarning Cancels(SqlProblem problem, double eta) =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The formulas of the {problem.Kernel.Name} family cancel near a linear predictor of {eta:G3}, where "
                + $"{problem.EngineName} has too few digits, so the results may be wrong. Fit the rows in memory."
        );

    private static FitWarning NotConverged(string engine, int iterations, string[] drifting)
    {
        string symptom = drifting.Length == 0 ? "" : $": {Spelling.List(drifting)} kept moving";
        return FitWarning.Of(
            WarningCode.NotConverged,
            $"No optimum was reached in {iterations} iterations{symptom}. "
                + $"The cause may be separation or an optimum on the boundary, which {engine} cannot decide. "
                + $"Use a ridge, or fit a sample in memory.",
            drifting
        );
    }

    private static FitWarning DroppedColumns(string[] nearlyAliased) =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The normal equations have lost accuracy: {Spelling.List(nearlyAliased)} was dropped "
                + $"although it is only nearly collinear. Use poly(), or fit in memory.",
            nearlyAliased
        );

    private static FitWarning LostDigits(double inflation)
    {
        double digits = FullDigits - Math.Log10(inflation);
        return FitWarning.Of(
            WarningCode.Accuracy,
            $"The normal equations have lost accuracy: the columns are so nearly collinear "
                + $"that the standard errors keep about {digits:F0} digits. Use poly(), or fit in memory."
        );
    }

    private static FitWarning FractionalSuccesses(double rows) =>
        FitWarning.Of(
            WarningCode.FractionalCounts,
            $"{rows} rows have successes that are not whole. "
                + $"Give a proportion's trials as weights, or use the quasibinomial family."
        );
}
