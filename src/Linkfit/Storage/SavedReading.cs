using System.Text.Json;
using System.Text.Json.Nodes;
using Linkfit.Formulas;

namespace Linkfit.Storage;

/// <summary>How a model's training file was read, as JSON. It is what format version 2 adds to version 1.</summary>
internal static class SavedReading
{
    public static JsonObject Write(LearntReading reading)
    {
        var marks = new JsonObject();
        foreach ((string column, char mark) in reading.DecimalMarks)
            marks.Add(column, mark.ToString());

        var codes = new JsonObject();
        foreach ((string column, CodeReading how) in reading.Codes)
        {
            IEnumerable<string> padded = how.Padded.Order(StringComparer.Ordinal);
            codes.Add(column, new JsonObject { ["bySpelling"] = how.BySpelling, ["padded"] = padded.ToJson() });
        }

        return new()
        {
            ["missing"] = reading.Missing.Own.ToJson(),
            ["decimalMarks"] = marks,
            ["separator"] = reading.Separator?.ToString(),
            ["codes"] = codes,
        };
    }

    /// <summary>What a saved formula says of its reading, which in version 1 is nothing.</summary>
    public static LearntReading Read(JsonElement formula)
    {
        if (!formula.TryGetProperty(SavedFormula.ReadingKey, out JsonElement saved))
            return new();

        var reading = new LearntReading
        {
            Missing = new(saved.Texts("missing")),
            Separator = saved.Text("separator")?.Single(),
        };
        foreach (JsonProperty mark in saved.GetProperty("decimalMarks").EnumerateObject())
            reading.DecimalMarks[mark.Name] = MarkOf(mark.Value);
        foreach ((string column, CodeReading how) in SavedFormula.CodesOf(saved))
            reading.Codes[column] = how;
        return reading;
    }

    private static char MarkOf(JsonElement mark) =>
        mark.GetString() switch
        {
            "." => '.',
            "," => ',',
            _ => throw new FormatException(),
        };
}
