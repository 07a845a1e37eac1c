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

    /// <summary>The same for a log-density, which is promised nine digits.</summary>
    private const double LogTolerance = 1e-8;

    /// <summary>Under a statistic the other probes are of T(y), and these tell what T is.</summary>
    private const string DensityProbesKey = "densityProbes";

    public static JsonObject Write(IFamily family)
    {
        FamilyKernel kernel = family.Kernel;
        var saved = new JsonObject
        {
            ["name"] = kernel.Name,
            ["link"] = kernel.Link.ToString(),
            ["builtIn"] = Families.IsBuiltIn(family),
            ["constants"] = WriteConstants(kernel.Constants),
            ["probes"] = Probes(kernel).ToJson(),
        };
        if (kernel.HasStatistic)
            saved[DensityProbesKey] = DensityProbes(kernel).ToJson();
        if (!Families.IsBuiltIn(family))
            SavedMean.AddTo(saved, family);
        return saved;
    }

    public static JsonObject WriteConstants((string Name, double Value)[] constants)
    {
        var saved = new JsonObject();
        foreach ((string name, double value) in constants)
            saved.Add(name, value.ToJson());
        return saved;
    }

    public static bool IsSameLog(double logDensity, double saved) =>
        logDensity.Equals(saved) || Math.Abs(logDensity - saved) / Math.Max(1, Math.Abs(saved)) <= LogTolerance;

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
            throw ModelFile.Fault(
                $"The model's family ({description}) is not built in. "
                    + $"Load it from .NET code, and pass an instance of that family."
            );
        }

        IFamily family = supplied is null
            ? Families.Get(name, link, Constant(constants, "power"), Constant(constants, "size"))
            : WithSavedConstant(supplied, constants);
        if (
            family.Link.ToString() != link
            || !MatchesProbes(family.Kernel, saved.GetProperty("probes"))
            || !MatchesDensity(family.Kernel, saved)
        )
        {
            throw ModelFile.Fault(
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
        [eta, kernel.At(Quantity.Mean, y: 0, eta), kernel.At(Quantity.Variance, y: 0, eta)];

    private static IEnumerable<double[]> DensityProbes(FamilyKernel kernel) =>
        kernel
            .Range.Samples()
            .Select(y => new[] { y, kernel.Domain.Anchor, kernel.LogLikelihood(y, kernel.Domain.Anchor) });

    private static bool MatchesDensity(FamilyKernel kernel, JsonElement saved) =>
        !saved.TryGetProperty(DensityProbesKey, out JsonElement probes)
        || probes
            .AsVectors()
            .All(probe => probe is [double y, double eta, double log] && IsSameLog(kernel.LogLikelihood(y, eta), log));

    private static bool MatchesProbes(FamilyKernel kernel, JsonElement probes) =>
        probes.EnumerateArray().All(probe => MatchesProbe(kernel, probe.AsNumbers()));

    private static bool MatchesProbe(FamilyKernel kernel, double[] saved)
    {
        return saved is [double eta, double mean, double variance]
            && IsClose(kernel.Checked().At(Quantity.Mean, y: 0, eta), mean, kernel.LossInDoubles(Quantity.Mean, eta))
            && IsClose(kernel.At(Quantity.Variance, y: 0, eta), variance, kernel.LossInDoubles(Quantity.Variance, eta));
    }

    // The first release saved its probes as plain doubles gave them, cancelled or not.
    private static bool IsClose(double value, double saved, double lossInDoubles) =>
        Math.Abs(value - saved) <= ProbeTolerance * Math.Abs(saved) + lossInDoubles;

    // A family whose size or power is free takes the one that was estimated.
    private static IFamily WithSavedConstant(IFamily family, JsonElement constants)
    {
        if (
            family is IFreeConstant { WithValue: { } withValue }
            && Constant(constants, family.Kernel.Constants[0].Name) is { } value
        )
        {
            return withValue(value);
        }
        return family;
    }

    private static double? Constant(JsonElement constants, string name) =>
        constants.TryGetProperty(name, out JsonElement value) ? value.AsNumber() : null;

    public static string Describe(string name, string link, JsonElement constants)
    {
        IEnumerable<string> settings = constants.EnumerateObject().Select(pair => $", {pair.Name} = {pair.Value}");
        return $"{name}{string.Concat(settings)}, {link} link";
    }
}
