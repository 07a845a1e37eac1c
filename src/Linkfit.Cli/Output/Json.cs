using System.Collections;
using System.Reflection;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Linkfit.Cli.Output;

/// <summary>
/// Strict JSON from objects' public properties, with null for a number that is not finite. It walks them itself, since
/// the serializer takes longer to start than a small fit takes altogether.
/// </summary>
internal static class Json
{
    /// <summary>One JSON object with the properties of all the parts, in order, each starting in lower case.</summary>
    public static string Merge(IEnumerable<object> parts)
    {
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            writer.WriteStartObject();
            foreach (object part in parts)
                WriteProperties(writer, part);
            writer.WriteEndObject();
        }
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    private static void WriteProperties(Utf8JsonWriter writer, object owner)
    {
        foreach (PropertyInfo property in owner.GetType().GetProperties())
        {
            // Every warning is in the one list at the top, which passes because it is spelt in lower case.
            if (property.Name == "Warnings")
                continue;

            // Only a model for classes has a class for each coefficient, and only a density a parameter.
            object? value = property.GetValue(owner);
            if (value is null && property.Name is nameof(Coefficient.Class) or nameof(Coefficient.Parameter))
                continue;

            writer.WritePropertyName(CamelCase(property.Name));
            WriteValue(writer, value);
        }
    }

    private static void WriteValue(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null or double.NaN or double.PositiveInfinity or double.NegativeInfinity:
                writer.WriteNullValue();
                break;
            case double or int or long:
                // Adding zero turns -0 into 0.
                writer.WriteNumberValue(Convert.ToDouble(value, provider: null) + 0.0);
                break;
            case bool truth:
                writer.WriteBooleanValue(truth);
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case Enum member:
                writer.WriteStringValue(Spelling.Hyphenated(member));
                break;
            case CellValues cells:
                WriteArray(writer, NestByDimension(cells));
                break;
            case IEnumerable items:
                WriteArray(writer, items);
                break;
            default:
                writer.WriteStartObject();
                WriteProperties(writer, value);
                writer.WriteEndObject();
                break;
        }
    }

    private static void WriteArray(Utf8JsonWriter writer, IEnumerable items)
    {
        writer.WriteStartArray();
        foreach (object? item in items)
            WriteValue(writer, item);
        writer.WriteEndArray();
    }

    /// <summary>Groups a table's cells, whose last dimension changes fastest, into lists within lists.</summary>
    private static IEnumerable<object> NestByDimension(CellValues cells)
    {
        IEnumerable<object> nested = cells.Cast<object>();
        for (int dimension = cells.Dimensions.Count - 1; dimension > 0; dimension--)
            nested = nested.Chunk(cells.Dimensions[dimension].Levels.Count);
        return nested;
    }

    private static string CamelCase(string name) => char.ToLowerInvariant(name[0]) + name[1..];
}
