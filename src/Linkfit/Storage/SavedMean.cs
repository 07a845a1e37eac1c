using System.Text.Json.Nodes;
using Linkfit.CompilerServices;
using Linkfit.Compiling;
using Linkfit.Symbolic;

namespace Linkfit.Storage;

/// <summary>
/// Writes the formula of a mean into a saved model, so that scoring code can do without the family's class. If there is
/// no formula it writes the name of that class, which the generator looks for and loading ignores.
/// </summary>
internal static class SavedMean
{
    public static void AddTo(JsonObject saved, IFamily family)
    {
        if (MeanTracer.Of(family.Kernel) is not { } formula)
        {
            saved[FactsReader.ClassKey] = family.GetType().FullName;
            return;
        }

        EtaDomain domain = family.Kernel.Domain;
        saved[FactsReader.MeanKey] = new JsonObject
        {
            ["formula"] = formula.Key,
            ["ends"] = Pair(domain.Low, domain.High),
            ["limits"] = Pair(domain.MeanAtEnd(isLowEnd: true), domain.MeanAtEnd(isLowEnd: false)),
        };
    }

    public static void AddTo(JsonObject saved, IDensity density)
    {
        if (MeanTracer.Of(density.Kernel) is not { } formula)
        {
            saved[FactsReader.ClassKey] = density.GetType().FullName;
            return;
        }

        ResponseRange range = density.Kernel.Range;
        saved[FactsReader.MeanKey] = new JsonObject
        {
            ["formula"] = formula.Key,
            ["ends"] = Pair(range.Low, range.High),
        };
    }

    private static JsonArray Pair(params double[] ends) => ends.ToJson();
}
