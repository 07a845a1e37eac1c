using Linkfit.Inference;

namespace Linkfit;

/// <summary>The tests of a model against a larger one.</summary>
/// <param name="LikelihoodRatio">The fall in deviance, over the larger model's dispersion.</param>
/// <param name="Score">Rao's test. Null for other models than GLMs, and when the smaller model has no finite fit.</param>
/// <param name="Wald">Null for categorical models and when the larger model has no standard errors.</param>
/// <param name="F">The test to use when the dispersion is estimated; otherwise null.</param>
public sealed record Comparison(TestResult LikelihoodRatio, TestResult? Score, TestResult? Wald, TestResult? F)
{
    /// <summary>The longest label and a space.</summary>
    private const int LabelWidth = 18;

    /// <summary>
    /// Says when only the Wald test holds, under a sandwich covariance, and when it is left out for its size.
    /// </summary>
    public IReadOnlyList<FitWarning> Warnings =>
        [.. IsUnderSandwich ? [OnlyWaldHolds] : NoWarnings, .. IsTooLargeForWald ? [NoWaldTest] : NoWarnings];

    internal bool IsUnderSandwich { get; init; }

    internal bool IsTooLargeForWald { get; init; }

    private static FitWarning[] NoWarnings => [];

    private static FitWarning NoWaldTest =>
        FitWarning.Of(WarningCode.Uninformative, $"The Wald test is left out: the models differ in too many levels.");

    private static FitWarning OnlyWaldHolds =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"Only the Wald test uses the sandwich covariance. The other tests trust the model's own variance."
        );

    /// <summary>A line for each test that holds.</summary>
    public override string ToString() =>
        TextTable.Lines(IsUnderSandwich ? Line("Wald:", Wald) : EveryTest(), TextTable.Warnings(Warnings));

    private string EveryTest() =>
        TextTable.Lines(
            Line("Likelihood ratio:", LikelihoodRatio),
            Line("Score:", Score),
            Line("Wald:", Wald),
            Line("Deviance F test:", F)
        );

    private static string? Line(string label, TestResult? test) =>
        test is null ? null : $"{label.PadRight(LabelWidth)}{test}";
}
