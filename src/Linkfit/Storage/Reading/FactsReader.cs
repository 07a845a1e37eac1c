using System.Text.Json;
using Linkfit.Compiling;
using Linkfit.Formulas;
using Linkfit.Symbolic;

namespace Linkfit.Storage;

/// <summary>Reads what scoring needs of a saved model, in every format version.</summary>
internal static class FactsReader
{
    /// <summary>The key of a family's or a density's formula for its mean.</summary>
    public const string MeanKey = "mean";

    /// <summary>The key of its class, which stands in for that formula.</summary>
    public const string ClassKey = "class";

    public static ModelFacts Read(JsonElement model)
    {
        JsonElement[] coefficients = [.. model.GetProperty("coefficients").EnumerateArray()];
        var facts = new ModelFacts(
            ParseEnum<ModelKind>(model, "kind"),
            model.Optional("formula") is { } formula ? ReadFormula(formula) : null,
            Names: Array.ConvertAll(coefficients, coefficient => coefficient.Text("name")!),
            Beta: Array.ConvertAll(coefficients, coefficient => coefficient.Number("finitePart")),
            model.GetProperty("infiniteDirections").AsPaddedVectors(coefficients.Length),
            model.GetProperty("nullVectors").AsVectors()
        );
        return facts.Kind switch
        {
            ModelKind.Glm => facts with
            {
                Response = ReadFamily(model.GetProperty("family")),
                Dispersion = model.Number("dispersion"),
                HasOffset = model.GetProperty("hasOffset").GetBoolean(),
            },
            ModelKind.Distributional => facts with { Response = ReadDensity(model.GetProperty("density")) },
            _ => facts with { Classes = model.Texts("classes"), Link = ParseEnum<Link>(model, "link") },
        };
    }

    private static T ParseEnum<T>(JsonElement parent, string key)
        where T : struct => Enum.Parse<T>(parent.Text(key)!);

    private static FormulaFacts ReadFormula(JsonElement saved)
    {
        Dictionary<string, ColumnKind> kinds = SavedFormula.KindsOf(saved);
        foreach (string name in saved.Texts("dates"))
            kinds[name] = ColumnKind.Date;

        bool hasReading = saved.TryGetProperty(SavedFormula.ReadingKey, out JsonElement reading);
        return new(
            saved.Text("text")!,
            SavedFormula.PartsOf(saved),
            saved.GetProperty("levels").AsDictionary(levels => levels.AsTexts()),
            saved.GetProperty("constants").AsDictionary(constants => constants.AsNumbers()),
            kinds,
            Codes: hasReading ? SavedFormula.CodesOf(reading) : [],
            MissingCodes: hasReading ? reading.Texts("missing") : []
        );
    }

    private static ResponseFacts ReadFamily(JsonElement saved)
    {
        Link link = ParseEnum<Link>(saved, "link");
        ResponseFacts family = ReadResponse(saved, [(null, link)]);
        return family.IsBuiltIn ? family with { Mean = MeanFormula.OfBuiltIn(family.Name, link) } : family;
    }

    private static ResponseFacts ReadDensity(JsonElement saved) =>
        ReadResponse(
            saved,
            [
                .. saved
                    .Texts("parameters")
                    .Zip(saved.Texts("links"), (name, link) => ((string?)name, Enum.Parse<Link>(link))),
            ]
        );

    private static ResponseFacts ReadResponse(JsonElement saved, (string? Name, Link Link)[] parameters) =>
        new(
            saved.Text("name")!,
            saved.GetProperty("builtIn").GetBoolean(),
            parameters,
            ReadMean(saved),
            saved.GetRawText()
        )
        {
            ClassName = saved.TryGetProperty(ClassKey, out JsonElement name) ? name.GetString() : null,
            Constants = saved.GetProperty("constants").AsDictionary(constant => constant.AsNumber()),
        };

    // A later release may write a function that this one lacks. The library can still give that mean.
    private static MeanFormula? ReadMean(JsonElement response)
    {
        if (!response.TryGetProperty(MeanKey, out JsonElement saved))
            return null;
        Expr formula = Expr.Parse(saved.Text("formula")!);
        if (!MeanTranslator.CanTranslate(formula))
            return null;

        double[] ends = saved.GetProperty("ends").AsNumbers();
        double[] limits = saved.GetProperty("limits").AsNumbers();
        return new(etas => new MeanTranslator(etas).Of(formula), ends[0], ends[1], limits[0], limits[1]);
    }
}
