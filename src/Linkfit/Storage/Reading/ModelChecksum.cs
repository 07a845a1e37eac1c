using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Linkfit.Storage;

/// <summary>
/// A SHA-256 of a saved model. It is over the values, not the text, so that another indentation or line ending is no
/// edit. The tokens that are hashed are part of the format, and can never change.
/// </summary>
internal static class ModelChecksum
{
    private const string EndOfElement = "";

    public static string Of(JsonElement model)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        AppendElement(hash, model);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static void AppendElement(IncrementalHash hash, JsonElement element)
    {
        AppendToken(hash, OpeningToken(element));
        if (element.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty property in SortedProperties(element))
            {
                AppendToken(hash, property.Name);
                AppendElement(hash, property.Value);
            }
        }
        else if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (JsonElement item in element.EnumerateArray())
                AppendElement(hash, item);
        }
        AppendToken(hash, EndOfElement);
    }

    private static string OpeningToken(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => "{",
            JsonValueKind.Array => "[",
            JsonValueKind.String => "\"" + element.GetString(),
            JsonValueKind.Number => HexadecimalBits(element.GetDouble()),
            _ => element.GetRawText(),
        };

    // Adding 0 turns −0 into 0, as a tool that rewrites the JSON may do.
    private static string HexadecimalBits(double value) =>
        Convert.ToString(BitConverter.DoubleToInt64Bits(value + 0.0), toBase: 16);

    private static IOrderedEnumerable<JsonProperty> SortedProperties(JsonElement element) =>
        element.EnumerateObject().OrderBy(property => property.Name, StringComparer.Ordinal);

    private static void AppendToken(IncrementalHash hash, string token) =>
        hash.AppendData(Encoding.UTF8.GetBytes(token + "\0"));
}
