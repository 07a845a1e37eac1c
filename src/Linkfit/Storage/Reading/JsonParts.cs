using System.Globalization;
using System.Text.Json;

// The files of this folder are compiled into the generator too.
namespace Linkfit.Storage;

/// <summary>Numbers, texts and lists of them, from the JSON of a saved model.</summary>
internal static class JsonParts
{
    public static double AsNumber(this JsonElement value) =>
        value.ValueKind == JsonValueKind.String
            ? double.Parse(value.GetString()!, CultureInfo.InvariantCulture)
            : value.GetDouble();

    public static double[] AsNumbers(this JsonElement list) => [.. list.EnumerateArray().Select(AsNumber)];

    public static double[][] AsVectors(this JsonElement list) => [.. list.EnumerateArray().Select(AsNumbers)];

    public static string[] AsTexts(this JsonElement list) =>
        [.. list.EnumerateArray().Select(item => item.GetString() ?? throw new FormatException())];

    /// <summary>The value of a key that must be there, or null if it is JSON's null.</summary>
    public static JsonElement? Optional(this JsonElement parent, string key)
    {
        JsonElement value = parent.GetProperty(key);
        return value.ValueKind == JsonValueKind.Null ? null : value;
    }

    public static double Number(this JsonElement parent, string key) => parent.GetProperty(key).AsNumber();

    public static string? Text(this JsonElement parent, string key) => parent.GetProperty(key).GetString();

    public static string[] Texts(this JsonElement parent, string key) => parent.GetProperty(key).AsTexts();

    public static Dictionary<string, T> AsDictionary<T>(this JsonElement map, Func<JsonElement, T> read) =>
        map.EnumerateObject().ToDictionary(property => property.Name, property => read(property.Value));

    public static double[][] AsPaddedVectors(this JsonElement list, int size) =>
        [.. list.EnumerateArray().Select(vector => vector.AsPadded(size))];

    /// <summary>A vector whose trailing zeros may have been left out.</summary>
    public static double[] AsPadded(this JsonElement list, int size)
    {
        double[] vector = list.AsNumbers();
        if (size == 0)
            return vector;
        if (vector.Length > size)
            throw new FormatException();
        return [.. vector, .. new double[size - vector.Length]];
    }
}
