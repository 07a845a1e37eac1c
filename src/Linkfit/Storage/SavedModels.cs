using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Linkfit.Csv;
using Linkfit.Storage;

namespace Linkfit;

/// <summary>
/// Models as versioned JSON files. They hold no training rows, and predict bit for bit as the original did.
/// </summary>
public static class SavedModels
{
    /// <summary>Writes the model. The file is replaced only once the new one is whole.</summary>
    /// <exception cref="LinkfitException">
    /// The file cannot be written, or the model is a conditional logit, which predicts nothing.
    /// </exception>
    public static void Save(this ModelFit fit, string path)
    {
        JsonObject model = ModelWriter.Write(fit);

        // The checksum is of the model as a reader will parse it.
        using JsonDocument parsed = JsonDocument.Parse(model.ToJsonString());
        var file = new JsonObject
        {
            ["format"] = ModelFile.Format,
            ["version"] = LowestVersionFor(fit),
            ["model"] = model,
            ["checksum"] = ModelChecksum.Of(parsed.RootElement),
        };
        var layout = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        AtomicFile.Write(path, file.ToJsonString(layout) + "\n");
    }

    /// <summary>
    /// Reads any model: a <see cref="GlmFit"/>, <see cref="DistributionalFit"/> or <see cref="CategoricalFit"/>.
    /// </summary>
    /// <param name="path">A file that <see cref="Save"/> wrote, in this release or an earlier one.</param>
    /// <param name="family">
    /// For a family of your own, an instance of it. Loading never creates a type that the file names.
    /// </param>
    /// <exception cref="LinkfitException">
    /// The file is cut off, edited or newer than this release, or the family is not the one saved.
    /// </exception>
    public static ModelFit Load(string path, IFamily? family = null) => Read(path, family, density: null);

    /// <summary>Reads a model that must be of one kind.</summary>
    /// <typeparam name="TFit"><see cref="GlmFit"/>, <see cref="DistributionalFit"/> or <see cref="CategoricalFit"/>.</typeparam>
    /// <inheritdoc cref="Load(string, IFamily)"/>
    public static TFit Load<TFit>(string path, IFamily? family = null)
        where TFit : ModelFit => OfKind<TFit>(Load(path, family), path);

    /// <summary>Reads a fit of a density of several parameters.</summary>
    /// <param name="path">A file that <see cref="Save"/> wrote.</param>
    /// <param name="density">For a density of your own, an instance of it.</param>
    /// <inheritdoc cref="Load(string, IFamily)" path="/exception"/>
    public static DistributionalFit LoadDistributional(string path, IDensity? density = null) =>
        OfKind<DistributionalFit>(Read(path, family: null, density), path);

    private static ModelFit Read(string path, IFamily? family, IDensity? density)
    {
        using var reader = new StreamReader(TextSource.OpenFile(path));
        return ModelFile.Read(reader.ReadToEnd, path, model => ModelReader.Read(model, family, density));
    }

    private static TFit OfKind<TFit>(ModelFit fit, string path)
        where TFit : ModelFit =>
        fit as TFit ?? throw ModelFile.Fault($"{path} holds a {fit.GetType().Name}, not a {typeof(TFit).Name}.");

    // A service on an earlier release can then open every model that it would predict from correctly.
    private static int LowestVersionFor(ModelFit fit)
    {
        if (fit is DistributionalFit or GlmFit { Family.Kernel.HasStatistic: true })
            return ModelFile.LatestVersion;

        bool readsInItsOwnWay = fit.Estimates.Recipe is { Learnt.Reading.IsPlain: false };
        bool absorbsFactors = fit.Estimates.Covariance?.Parts.Diagonal is not null;
        return readsInItsOwnWay || absorbsFactors ? ModelFile.ReadingAndAbsorbingVersion : ModelFile.FirstVersion;
    }
}
