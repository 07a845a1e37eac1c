using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>Puts a solver's diagnosis into words, for any kind of model.</summary>
internal static class SolutionWarnings
{
    /// <summary>Past this variance inflation, the normal equations keep fewer than seven digits.</summary>
    private const double MaxAccurateInflation = 1e9;

    private static FitWarning LostDigits =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The predictors are so nearly collinear that the standard errors have lost digits. "
                + $"Centre them, as scale() and poly() do."
        );

    private static FitWarning Boundary =>
        FitWarning.Of(
            WarningCode.Boundary,
            $"The optimum lies on the boundary: some rows' means are at the edge of what the family and link allow. "
                + $"The estimates are the maximum-likelihood ones, but their standard errors and tests do not hold there. "
                + $"Use the bootstrap, or another link."
        );

    private static FitWarning HigherThanFirst =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The likelihood has more than one maximum. This is the highest that was found, and a fit from the usual "
                + $"start, such as R's, stops at a lower one. A few rows may decide between them: check the diagnostics."
        );

    private static FitWarning NotHighest =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"This is only a local maximum. From another start the likelihood rose higher, without reaching one. "
                + $"A few rows may be the cause: check the diagnostics, or try another link."
        );

    /// <param name="solution">Where the solver ended.</param>
    /// <param name="values">The coefficients as they are reported.</param>
    /// <param name="nameOf">A coefficient's name.</param>
    /// <param name="remedies">What this kind of model offers against separation.</param>
    public static List<FitWarning> Of(Solution solution, double[] values, Func<int, string> nameOf, string remedies)
    {
        List<FitWarning> warnings = [];
        if (solution.Aliased.Length > 0)
            warnings.Add(Aliased([.. solution.Aliased.Select(nameOf)]));
        if (solution.Directions.Length > 0)
            warnings.Add(Separated(solution, values, nameOf, remedies));
        if (solution.OnBoundary)
            warnings.Add(Boundary);
        if (solution.Maximum != Maximum.First)
            warnings.Add(solution.Maximum == Maximum.NotHighest ? NotHighest : HigherThanFirst);
        if (solution.Outcome != Outcome.Converged)
            warnings.Add(NotConverged(solution.Outcome, solution.Iterations));
        return warnings;
    }

    /// <summary>Any warning about the information of a model that has no QR to move to.</summary>
    public static FitWarning[] OfNormalEquations(Factorisation? information) =>
        information?.Inflation > MaxAccurateInflation ? [LostDigits] : [];

    private static FitWarning Aliased(string[] names)
    {
        (string subject, string pronoun) = names.Length == 1 ? ("it", "it") : ("each", "them");
        return FitWarning.Of(
            WarningCode.Aliased,
            $"No estimate for {Spelling.List(names)}: {subject} is empty or a combination of earlier columns. "
                + $"The rest is the fit without {pronoun}.",
            names
        );
    }

    private static FitWarning Separated(Solution solution, double[] values, Func<int, string> nameOf, string remedies)
    {
        string[] names = [.. solution.Infinite.Where(j => !double.IsNaN(values[j])).Select(nameOf)];
        string[] free = [.. solution.Infinite.Where(j => double.IsNaN(values[j])).Select(nameOf)];
        string aboutFree =
            free.Length == 0
                ? ""
                : $"The separation does not need {Spelling.List(free)}, but no rows are left to estimate "
                    + $"{(free.Length == 1 ? "it" : "them")}. ";
        string kind = solution.At is null ? "Complete" : "Quasi-complete";
        string verb = names.Length == 1 ? "has" : "have";
        string rows = solution.SeparatedRows switch
        {
            0 => "some rows",
            1 => "1 row",
            int count => Message.Text($"{count} rows"),
        };
        return FitWarning.Of(
            WarningCode.Separation,
            $"{kind} separation: {Spelling.List(names)} {verb} no finite estimate, because the fit to {rows} "
                + $"improves without end. {aboutFree}Any other coefficients are at their limits. {remedies}",
            [.. solution.Infinite.Select(nameOf)]
        );
    }

    private static FitWarning NotConverged(Outcome outcome, int iterations) =>
        outcome switch
        {
            Outcome.Diverged => FitWarning.Of(
                WarningCode.Diverged,
                $"The solver diverged after {iterations} iterations, so the coefficients are no estimates. "
                    + $"Lower the learning rate, start nearer, or use the default solver."
            ),
            Outcome.OutOfIterations => FitWarning.Of(
                WarningCode.NotConverged,
                $"No optimum was reached in {iterations} iterations. "
                    + $"Allow more, or simplify the model: its likelihood may have no maximum."
            ),
            _ => FitWarning.Of(
                WarningCode.NotConverged,
                $"The solver could not improve the fit after {iterations} iterations, and is not at an optimum. "
                    + $"The likelihood may have no maximum: simplify the model, or try another link."
            ),
        };
}
