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
        double[] limits = [domain.MeanAtEnd(isLowEnd: true), domain.MeanAtEnd(isLowEnd: false)];
        saved[FactsReader.MeanKey] = Write(formula, ends: [domain.Low, domain.High], limits);
    }

    public static void AddTo(JsonObject saved, IDensity density)
    {
        if (MeanTracer.Of(density.Kernel) is not { } formula)
        {
            saved[FactsReader.ClassKey] = density.GetType().FullName;
            return;
        }

        ResponseRange range = density.Kernel.Range;
        double below = MeanTracer.MeanWhereImpossible(density.Kernel, mean => mean < range.Low);
        double above = MeanTracer.MeanWhereImpossible(density.Kernel, mean => mean > range.High);
        saved[FactsReader.MeanKey] = Write(formula, ends: [range.Low, range.High], limits: [below, above]);
    }

    private static JsonObject Write(Expr formula, double[] ends, double[] limits) =>
        new()
        {
            ["formula"] = formula.Key,
            ["ends"] = ends.ToJson(),
            ["limits"] = limits.ToJson(),
        };
}
