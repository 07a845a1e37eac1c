using static System.FormattableString;

namespace Linkfit.Cli.Output;

/// <summary>The parts of the output of validate.</summary>
internal static class ValidationSections
{
    // The places of a binary response's classes in a confusion matrix, whose rows are the true classes.
    private const int Negative = 0;
    private const int Positive = 1;

    public static void AddPenaltySearch(this Results results, PenaltySearch search)
    {
        double best = search.LambdaOf(search.Choice.Best);
        double oneStandardError = search.LambdaOf(search.Choice.OneStandardError);
        IEnumerable<object> candidates = search.Choice.Candidates.Select(candidate => new
        {
            lambda = search.LambdaOf(candidate.Fit),
            candidate.Result.MeanDeviance,
            candidate.Result.StdError,
        });
        var penalty = new
        {
            chosen = search.LambdaOf(search.Chosen),
            best,
            oneStandardError,
            candidates,
        };
        results.Add(new { penalty }, Text);

        string Text() =>
            search.Rule == PenaltyRule.Best
                ? Invariant(
                    $"The fit above has the best penalty, {best:G6}. The strongest within one standard error is {oneStandardError:G6}."
                )
                : Invariant(
                    $"The fit above has the penalty {oneStandardError:G6}, the strongest within one standard error of the best, {best:G6}."
                );
    }

    public static void AddCrossValidation(this Results results, CrossValidation outcome)
    {
        Assessment assessment = outcome.Assessment;
        ConfusionMatrix? confusion = assessment.Confusion;
        ConfusionMatrix? binary = IsBinary(assessment) ? confusion : null;
        var crossValidation = new
        {
            outcome.Folds,
            outcome.SeparatedFolds,
            outcome.FailedFolds,
            assessment.Observations,
            assessment.Unpredicted,
            assessment.Deviance,
            outcome.MeanDeviance,
            outcome.StdError,
            assessment.Classes,
            confusion = confusion?.Counts,
            accuracy = confusion?.Accuracy,
            errorRate = confusion?.ErrorRate,
            truePositives = binary?.Counts[Positive, Positive],
            falsePositives = binary?.Counts[Negative, Positive],
            falseNegatives = binary?.Counts[Positive, Negative],
            trueNegatives = binary?.Counts[Negative, Negative],
            precision = binary?.Precision(),
            recall = binary?.Recall(),
            specificity = binary?.Specificity(),
            auc = assessment.Roc?.Auc,
            calibration = assessment.Calibration(),
        };
        results.Add(new { crossValidation }, outcome.ToString, outcome.Warnings);
    }

    /// <summary>Adds what comes of assigning each row to the class with the greatest expected gain.</summary>
    public static void AddDecisions(this Results results, Assessment assessment, GainMatrix gains)
    {
        ConfusionMatrix confusion = assessment.ConfusionUnder(gains);
        double? threshold = IsBinary(assessment) ? gains.ProbabilityThreshold() : null;
        double meanGain = confusion.MeanGain(gains);
        var decisions = new
        {
            threshold,
            meanGain,
            confusion = confusion.Counts,
        };
        results.Add(new { decisions }, Text);

        string Text()
        {
            string text = Invariant($"Decisions by gain:\n{confusion}\nMean gain: {meanGain:G5}");
            if (threshold is not null)
                text += Invariant($"    Threshold: {threshold:G4}");
            return text;
        }
    }

    public static void AddBootstrap(this Results results, Bootstrap bootstrap)
    {
        var keys = new
        {
            bootstrap.Replicates,
            bootstrap.Separated,
            bootstrap.Failed,
            coefficients = bootstrap.Coefficients.Select(BootstrapCoefficientKeys),
        };
        results.Add(new { bootstrap = keys }, bootstrap.ToString, bootstrap.Warnings);
    }

    public static void AddPermutationTest(this Results results, MonteCarloTest test) =>
        results.Add(new { permutation = test }, () => $"Permutation test: {test}", test.Warnings);

    public static void AddMonteCarloGoodnessOfFit(this Results results, MonteCarloTest test) =>
        results.Add(new { goodnessOfFit = test }, () => $"Monte Carlo goodness of fit: {test}", test.Warnings);

    private static bool IsBinary(Assessment assessment) => assessment.Classes?.Count == 2;

    /// <summary>Everything but the value in each replicate.</summary>
    private static object BootstrapCoefficientKeys(BootstrapCoefficient coefficient) =>
        new
        {
            coefficient.Name,
            coefficient.Estimate,
            coefficient.Bias,
            coefficient.Variance,
            coefficient.MeanSquaredError,
            coefficient.Lower,
            coefficient.Upper,
        };
}
