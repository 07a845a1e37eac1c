using System.Text.Json;
using System.Text.Json.Nodes;
using Linkfit.CompilerServices;

namespace Linkfit.Storage;

/// <summary>
/// A GLM's family in a saved model. Beside its name go probes: η, the mean and the variance at a few points, by which
/// it is recognised whatever its code looks like.
/// </summary>
internal static class SavedFamily
{
    /// <summary>More than one, since different families can agree at a single point.</summary>
    private const int ProbeCount = 3;

    /// <summary>The probes begin at the anchor of η's domain, and lie this share of it apart.</summary>
    private const double ProbeSpacing = 0.3;

    /// <summary>
    /// A relative difference that allows for another machine's or release's rounding, and little more.
    /// </summary>
    private const double ProbeTolerance = 1e-10;

    public static JsonObject Write(IFamily family)
    {
        FamilyKernel kernel = family.Kernel;
        var constants = new JsonObject();
        foreach ((string name, double value) in kernel.Constants)
            constants.Add(name, value.ToJson());
        return new()
        {
            ["name"] = kernel.Name,
            ["link"] = kernel.Link.ToString(),
            ["builtIn"] = Families.IsBuiltIn(family),
            ["constants"] = constants,
            ["probes"] = Probes(kernel).ToJson(),
        };
    }

    /// <summary>
    /// The supplied family, or else the built-in one that is named, provided that it behaves as the saved one did.
    /// </summary>
    public static IFamily Read(JsonElement saved, IFamily? supplied)
    {
        string name = saved.Text("name")!;
        string link = saved.Text("link")!;
        JsonElement constants = saved.GetProperty("constants");
        string description = Describe(name, link, constants);
        if (supplied is null && !saved.GetProperty("builtIn").GetBoolean())
        {
            throw SavedModels.Fault(
                $"The model's family ({description}) is not built in. "
                    + $"Load it from .NET code, and pass an instance of that family."
            );
        }

        IFamily family = supplied is null
            ? Families.Get(name, link, Constant(constants, "power"), Constant(constants, "size"))
            : WithSavedSize(supplied, constants);
        if (family.Link.ToString() != link || !MatchesProbes(family.Kernel, saved.GetProperty("probes")))
        {
            throw SavedModels.Fault(
                $"The model was fitted with another family ({description}): "
                    + $"the one given ({family.Kernel.Description}, {family.Link} link) has other means or variances."
            );
        }
        return family;
    }

    private static IEnumerable<double[]> Probes(FamilyKernel kernel)
    {
        for (int k = 0; k < ProbeCount; k++)
        {
            double eta = kernel.Domain.Anchor * (1 + ProbeSpacing * k);
            if (kernel.Domain.Contains(eta))
                yield return ProbeAt(kernel, eta);
        }
    }

    private static double[] ProbeAt(FamilyKernel kernel, double eta) =>
        [eta, kernel.MeanAt(eta), kernel.VarianceAt(eta)];

    private static bool MatchesProbes(FamilyKernel kernel, JsonElement probes) =>
        probes.EnumerateArray().All(probe => MatchesProbe(kernel, probe.AsNumbers()));

    private static bool MatchesProbe(FamilyKernel kernel, double[] saved)
    {
        return saved is [double eta, double mean, double variance]
            && IsClose(kernel.MeanAt(eta), mean, kernel.LossInDoubles(Quantity.Mean, eta))
            && IsClose(kernel.VarianceAt(eta), variance, kernel.LossInDoubles(Quantity.Variance, eta));
    }

    // The first release saved its probes as plain doubles gave them, cancelled or not.
    private static bool IsClose(double value, double saved, double lossInDoubles) =>
        Math.Abs(value - saved) <= ProbeTolerance * Math.Abs(saved) + lossInDoubles;

    // A family whose size is free takes the one that was estimated.
    private static IFamily WithSavedSize(IFamily family, JsonElement constants)
    {
        if (family is IFreeConstant { WithValue: { } withSize } && Constant(constants, "size") is { } size)
            return withSize(size);
        return family;
    }

    private static double? Constant(JsonElement constants, string name) =>
        constants.TryGetProperty(name, out JsonElement value) ? value.AsNumber() : null;

    private static string Describe(string name, string link, JsonElement constants)
    {
        IEnumerable<string> settings = constants.EnumerateObject().Select(pair => $", {pair.Name} = {pair.Value}");
        return $"{name}{string.Concat(settings)}, {link} link";
    }
}
