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
    private const string Format = "linkfit-model";
    private const int FirstVersion = 1;
    private const int ReadingAndAbsorbingVersion = 2;
    private const int LatestVersion = 3;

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
            ["format"] = Format,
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

    internal static LinkfitException Fault(Message message, Exception? cause = null) =>
        Error.Of(ErrorKind.Storage, message, cause);

    private static ModelFit Read(string path, IFamily? family, IDensity? density)
    {
        using var reader = new StreamReader(TextSource.OpenFile(path));
        try
        {
            using JsonDocument document = JsonDocument.Parse(reader.ReadToEnd());
            return ModelReader.Read(VerifiedModel(document.RootElement, path), family, density);
        }
        catch (JsonException failure)
        {
            long? line = failure.LineNumber + 1;
            throw Fault($"{path} is cut off or is no model: its JSON breaks at line {line}.", failure);
        }
        catch (Exception failure) when (IsSignOfDamage(failure))
        {
            throw Fault($"{path} is damaged: a part of the model is missing or of the wrong kind.", failure);
        }
    }

    private static TFit OfKind<TFit>(ModelFit fit, string path)
        where TFit : ModelFit =>
        fit as TFit ?? throw Fault($"{path} holds a {fit.GetType().Name}, not a {typeof(TFit).Name}.");

    // A service on an earlier release can then open every model that it would predict from correctly.
    private static int LowestVersionFor(ModelFit fit)
    {
        if (fit is DistributionalFit or GlmFit { Family.Kernel.HasStatistic: true })
            return LatestVersion;

        bool readsInItsOwnWay = fit.Estimates.Recipe is { Learnt.Reading.IsPlain: false };
        bool absorbsFactors = fit.Estimates.Covariance?.Parts.Diagonal is not null;
        return readsInItsOwnWay || absorbsFactors ? ReadingAndAbsorbingVersion : FirstVersion;
    }

    /// <summary>The model inside a file, once the format, the version and the checksum are found to be right.</summary>
    private static JsonElement VerifiedModel(JsonElement file, string path)
    {
        if (!HasOurFormat(file))
            throw Fault($"{path} is not a Linkfit model.");

        int version = file.GetProperty("version").GetInt32();
        if (version is < FirstVersion or > LatestVersion)
        {
            throw Fault(
                $"{path} has format version {version}, and this release reads up to version {LatestVersion}. "
                    + $"Use a newer Linkfit."
            );
        }

        string? checksum = file.Text("checksum");
        JsonElement model = file.GetProperty("model");
        if (checksum != ModelChecksum.Of(model))
        {
            throw Fault(
                $"{path} has been edited or damaged since it was saved: its checksum does not match. "
                    + $"Save the model again."
            );
        }
        return model;
    }

    private static bool HasOurFormat(JsonElement file) =>
        file.ValueKind == JsonValueKind.Object
        && file.TryGetProperty("format", out JsonElement format)
        && format.ToString() == Format;

    // The reader does not test each part. It lets System.Text.Json and the model's own constructors throw.
    private static bool IsSignOfDamage(Exception failure)
    {
        bool isMissing = failure is KeyNotFoundException or IOException;
        bool isOfWrongKind = failure is InvalidOperationException or FormatException or ArgumentException;
        return isMissing || isOfWrongKind;
    }
}
