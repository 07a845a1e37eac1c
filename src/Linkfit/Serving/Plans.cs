using System.Text.Json;
using Linkfit.Compiling;
using Linkfit.Csv;
using Linkfit.Storage;

namespace Linkfit.Serving;

/// <summary>Plans the scoring of a model from its saved form, so that every way of scoring starts from the same facts.</summary>
internal static class Plans
{
    public static ScoringPlan OfFit(ModelFit fit, Func<InputNeed, ColumnKind>? kindOf = null)
    {
        using JsonDocument saved = JsonDocument.Parse(ModelWriter.WritePredictor(fit).ToJsonString());
        return Planner.Plan(FactsReader.Read(saved.RootElement), kindOf);
    }

    public static ScoringPlan OfFile(string path)
    {
        using var reader = new StreamReader(TextSource.OpenFile(path));
        return ModelFile.Read(reader.ReadToEnd, path, saved => Planner.Plan(FactsReader.Read(saved)));
    }
}
