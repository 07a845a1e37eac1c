using System.Text.Json;

namespace Linkfit.Storage;

/// <summary>What surrounds a saved model: its format, version and checksum.</summary>
internal static class ModelFile
{
    public const string Format = "linkfit-model";
    public const int FirstVersion = 1;
    public const int ReadingAndAbsorbingVersion = 2;
    public const int LatestVersion = 3;

    public static LinkfitException Fault(Message message, Exception? cause = null) =>
        Error.Of(ErrorKind.Storage, message, cause);

    /// <summary>Reads a file's model, and turns any sign of damage into an error that names the file.</summary>
    /// <param name="readText">Gives the file's text.</param>
    /// <param name="path">The file's name.</param>
    /// <param name="read">Reads the model inside it.</param>
    public static T Read<T>(Func<string> readText, string path, Func<JsonElement, T> read)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(readText());
            return read(VerifiedModel(document.RootElement, path));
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
        bool isMissing = failure is KeyNotFoundException or IndexOutOfRangeException or IOException;
        bool isOfWrongKind = failure is InvalidOperationException or FormatException or ArgumentException;
        return isMissing || isOfWrongKind;
    }
}
