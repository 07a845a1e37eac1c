using System.Globalization;
using System.Text.Json.Nodes;

namespace Linkfit.Storage;

/// <summary>Numbers, texts and lists of them, as the JSON of a saved model.</summary>
internal static class JsonValues
{
    /// <summary>JSON has no NaN or infinity, so those are written as strings.</summary>
    public static JsonValue ToJson(this double value) =>
        double.IsFinite(value)
            ? JsonValue.Create(value)
            : JsonValue.Create(value.ToString(CultureInfo.InvariantCulture));

    public static JsonArray ToJson(this double[] values) => values.Select(ToJson).ToJsonArray();

    public static JsonArray ToJson(this IEnumerable<double[]> vectors) => vectors.Select(ToJson).ToJsonArray();

    public static JsonArray ToJson(this IEnumerable<string> texts) =>
        texts.Select(text => JsonValue.Create(text)).ToJsonArray();

    public static JsonArray ToJsonArray(this IEnumerable<JsonNode?> items) => new([.. items]);
}
