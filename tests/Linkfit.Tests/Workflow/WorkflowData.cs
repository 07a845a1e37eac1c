using System.Text.Json;

namespace Linkfit.Tests;

/// <summary>The rows of workflow.csv, and R's answers for them.</summary>
internal static class WorkflowData
{
    public static readonly Table Visits = Table.Read(Reference.File("workflow.csv"));

    private static readonly JsonElement Answers = JsonElement.Parse(
        System.IO.File.ReadAllText(Reference.File("workflow.json"))
    );

    public static JsonElement ByR(params string[] path) =>
        path.Aggregate(Answers, (node, key) => node.GetProperty(key));

    public static string[] Texts(this JsonElement node, string key) =>
        [.. node.GetProperty(key).EnumerateArray().Select(item => item.ToString())];

    public static CategoricalFit FitClasses(string kind, string formula) =>
        kind == "ordinal" ? Ordinal.Fit(Visits, formula, ["1low", "2mid", "3top"]) : Multinomial.Fit(Visits, formula);

    public static void Agree(JsonElement expected, IEnumerable<Coefficient> actual, double tolerance = 1e-6)
    {
        Close(expected.Numbers("estimate"), actual.Select(row => row.Estimate), tolerance);
        Close(expected.Numbers("stdError"), actual.Select(row => row.StdError), tolerance);
    }

    public static TFit Reloaded<TFit>(this TFit fit)
        where TFit : ModelFit
    {
        using var folder = new TemporaryFolder();
        fit.Save(folder.File("model.json"));
        return SavedModels.Load<TFit>(folder.File("model.json"));
    }
}
