namespace Linkfit.Inference;

/// <summary>Lays out several fits in one table, with a column for each.</summary>
internal sealed class SideBySide(IReadOnlyList<ModelFit> fits)
{
    /// <summary>The most stars that an estimate can have.</summary>
    private const int StarsWidth = 3;

    private static readonly string[] Measures =
    [
        "Observations",
        "Parameters",
        "Deviance",
        "Log-likelihood",
        "AIC",
        "BIC",
    ];

    private readonly ILookup<string, Coefficient>[] coefficients =
    [
        .. fits.Select(fit =>
            fit.Estimates.Wald(Coefficient.DefaultLevel).ToLookup(coefficient => coefficient.FullName)
        ),
    ];

    private bool HaveSameData =>
        fits.DistinctBy(fit => (fit.Observations, fit.Estimates.Recipe?.Formula.Response.Label)).Count() <= 1;

    public override string ToString()
    {
        string[] names = [.. coefficients.SelectMany(own => own, (_, named) => named.Key).Distinct()];
        var table = new TextTable([.. names.SelectMany(name => new[] { name, "" }), "", .. Measures]);
        foreach ((int k, ModelFit fit) in fits.Index())
        {
            table.Add(
                Unstarred(NumberOf(k)),
                [
                    .. names.SelectMany(name => CellsOf(coefficients[k][name].FirstOrDefault())),
                    "",
                    .. MeasuresOf(fit).Select(Unstarred),
                ]
            );
        }

        return TextTable.Lines([
            .. fits.Select((fit, k) => $"{NumberOf(k)} {Describe(fit)}"),
            "",
            table.ToString(),
            "---",
            "Standard errors are in brackets.",
            TextTable.StarsLegend,
            HaveSameData
                ? null
                : "The models have different rows or responses, so their likelihoods and criteria do not compare.",
            .. fits.SelectMany((fit, k) => fit.Warnings.Select(warning => $"Warning: {NumberOf(k)} {warning.Message}")),
        ]);
    }

    private static string NumberOf(int k) => Message.Text($"({k + 1})");

    private static string Describe(ModelFit fit)
    {
        string?[] parts =
        [
            fit.ToString(),
            fit.Estimates.Recipe?.Subset,
            fit.Estimates.Penalty,
            fit.Estimates.CovarianceName,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    private static string Unstarred(string cell) => cell + new string(' ', StarsWidth);

    private static string[] CellsOf(Coefficient? coefficient)
    {
        if (coefficient is null)
            return ["", ""];

        string estimate =
            TextTable.Number(coefficient.Estimate, digits: 4)
            + TextTable.Stars(coefficient.PValue).PadRight(StarsWidth);
        string error = $"({TextTable.Number(coefficient.StdError, digits: 4)})" + new string(' ', StarsWidth - 1);
        return [estimate, double.IsNaN(coefficient.StdError) ? "" : error];
    }

    private static string[] MeasuresOf(ModelFit fit) =>
        [
            TextTable.Count(fit.Observations),
            TextTable.Count(fit.Estimates.Parameters),
            TextTable.Number(Summaries.DevianceOf(fit)),
            TextTable.Number(fit.LogLikelihood),
            TextTable.Number(fit.Aic),
            TextTable.Number(fit.Bic),
        ];
}
