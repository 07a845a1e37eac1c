using System.Text.Json;
using System.Text.Json.Nodes;
using Linkfit.CompilerServices;

namespace Linkfit.Storage;

/// <summary>
/// A density of several parameters in a saved model. Beside its name go probes: a response, the η's and the log-density
/// there, by which it is recognised whatever its code looks like.
/// </summary>
internal static class SavedDensity
{
    public static JsonObject Write(IDensity density)
    {
        DensityKernel kernel = density.Kernel;
        var saved = new JsonObject
        {
            ["name"] = kernel.Name,
            ["parameters"] = kernel.Parameters.Select(parameter => parameter.Name).ToJson(),
            ["links"] = kernel.Parameters.Select(parameter => parameter.Link.ToString()).ToJson(),
            ["builtIn"] = Densities.IsBuiltIn(density),
            ["constants"] = SavedFamily.WriteConstants(kernel.Constants),
            ["probes"] = kernel
                .Range.Samples()
                .Select(y => (double[])[y, .. kernel.Anchor, kernel.LogDensity(y, kernel.Anchor)])
                .ToJson(),
        };
        SavedMean.AddTo(saved, density);
        return saved;
    }

    /// <summary>
    /// The supplied density, or else the built-in one that is named, provided that it behaves as the saved one did.
    /// </summary>
    public static IDensity Read(JsonElement saved, IDensity? supplied)
    {
        string name = saved.Text("name")!;
        string[] links = saved.Texts("links");
        string description = SavedFamily.Describe(name, string.Join(" and ", links), saved.GetProperty("constants"));
        if (supplied is null && !saved.GetProperty("builtIn").GetBoolean())
        {
            throw ModelFile.Fault(
                $"The model's density ({description}) is not built in. "
                    + $"Load it from .NET code, and pass an instance of that density to LoadDistributional."
            );
        }

        IDensity density = supplied ?? Densities.Get(name, links.FirstOrDefault());
        bool hasSameParameters =
            density.Parameters.Select(parameter => parameter.Name).SequenceEqual(saved.Texts("parameters"))
            && density.Parameters.Select(parameter => parameter.Link.ToString()).SequenceEqual(links);
        if (hasSameParameters && saved.GetProperty("probes").AsVectors().All(probe => Matches(density, probe)))
            return density;
        throw ModelFile.Fault(
            $"The model was fitted with another density ({description}): "
                + $"the one given ({density.Kernel.Description}) has other parameters, links or values."
        );
    }

    private static bool Matches(IDensity density, double[] probe) =>
        probe is [double y, .. var eta, double saved]
        && eta.Length == density.Parameters.Count
        && SavedFamily.IsSameLog(density.LogLikelihood(y, eta), saved);
}
