using Linkfit.Inference;

namespace Linkfit;

/// <summary>A model with one more term.</summary>
/// <param name="Term">The term.</param>
/// <param name="Deviance">The larger model's deviance, or −2 times its log-likelihood if it is no GLM.</param>
/// <param name="Aic">Its AIC.</param>
/// <param name="Bic">Its BIC.</param>
/// <param name="Test">The likelihood-ratio test of the term, or F when the dispersion is estimated.</param>
public sealed record Addition(string Term, double Deviance, double Aic, double Bic, TestResult Test)
{
    internal static Addition Undefined(string term) =>
        new(term, double.NaN, double.NaN, double.NaN, TermWaldTests.Undefined(double.NaN));
}

/// <summary>The effect of adding each of some terms to a model.</summary>
/// <param name="Present">The model without them, on the rows that all share.</param>
/// <param name="Terms">A larger model for each term.</param>
/// <param name="Warnings">Says if rows were lost, or a model could not be fitted.</param>
public sealed record Additions(ModelFit Present, IReadOnlyList<Addition> Terms, IReadOnlyList<FitWarning> Warnings)
{
    /// <summary>The models as an aligned table.</summary>
    public override string ToString()
    {
        bool hasFTests = Terms.Any(row => row.Test.DfResidual is not null);
        TextTable table = new TextTable(["(none)", .. Terms.Select(row => $"+ {row.Term}")])
            .Add("Df", OfTerms(test => TextTable.Count(test.Df)))
            .Add("Deviance", [Summaries.DevianceOf(Present), .. Terms.Select(row => row.Deviance)])
            .Add("AIC", [Present.Aic, .. Terms.Select(row => row.Aic)])
            .Add("BIC", [Present.Bic, .. Terms.Select(row => row.Bic)])
            .Add(hasFTests ? "F" : "Chisq", OfTerms(test => TextTable.Fixed(decimals: 3)(test.Statistic)))
            .Add(hasFTests ? "Pr(>F)" : "Pr(>Chi)", OfTerms(test => TextTable.PValue(test.PValue)))
            .Add("", OfTerms(test => TextTable.Stars(test.PValue)), left: true);
        return TextTable.Lines("Adding each term:", table.ToString(), TextTable.Warnings(Warnings));
    }

    private IEnumerable<string> OfTerms(Func<TestResult, string> cell) => ["", .. Terms.Select(row => cell(row.Test))];
}
