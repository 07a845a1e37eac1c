using System.Globalization;
using System.Text.Json;

namespace Linkfit.Sql;

/// <summary>A whole answer in ClickHouse's JSONCompact format.</summary>
internal sealed class ClickHouseResult
{
    private readonly JsonElement json;

    private ClickHouseResult(JsonElement json) => this.json = json;

    /// <summary>Null unless the JSON is whole, since an error can follow a status of 200.</summary>
    public static ClickHouseResult? Parse(string body)
    {
        try
        {
            JsonElement json = JsonElement.Parse(body);
            return IsWhole(json) ? new(json) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static SqlColumn ColumnOf(string name, string type) => new(name, type, KindOf(type));

    public SqlColumn[] Columns() => [.. json.GetProperty("meta").EnumerateArray().Select(ReadColumn)];

    public List<object[]> Rows()
    {
        bool[] isText = [.. json.GetProperty("meta").EnumerateArray().Select(HoldsText)];
        return [.. json.GetProperty("data").EnumerateArray().Select(row => ReadRow(row, isText))];
    }

    private static bool IsWhole(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
            return false;
        if (json.TryGetProperty("exception", out _) || !json.TryGetProperty("meta", out _))
            return false;
        if (
            !json.TryGetProperty("rows", out JsonElement rowCount) || !json.TryGetProperty("data", out JsonElement data)
        )
        {
            return false;
        }

        return rowCount.GetInt64() == data.GetArrayLength();
    }

    private static SqlColumn ReadColumn(JsonElement column) =>
        ColumnOf(column.GetProperty("name").GetString()!, TypeOf(column));

    private static bool HoldsText(JsonElement column) => KindOf(TypeOf(column)) == ColumnKind.Text;

    private static string TypeOf(JsonElement column) => column.GetProperty("type").GetString()!;

    // Wrappers, arguments and widths make no difference: Nullable(Decimal64(2)) is a Decimal.
    private static ColumnKind? KindOf(string type)
    {
        if (type.StartsWith("SimpleAggregateFunction(", StringComparison.Ordinal))
            type = type[(type.IndexOf(", ", StringComparison.Ordinal) + 2)..];
        string unwrapped = type.Split('(', ')').First(part => part is not ("Nullable" or "LowCardinality"));
        string withoutWidth = unwrapped.TrimEnd("0123456789".ToCharArray());
        return withoutWidth switch
        {
            "Int" or "UInt" or "Float" or "Decimal" => ColumnKind.Number,
            "Bool" => ColumnKind.Boolean,
            "String" or "FixedString" or "Enum" or "UUID" => ColumnKind.Text,
            "Date" or "DateTime" => ColumnKind.Date,
            _ => null,
        };
    }

    private static object[] ReadRow(JsonElement row, bool[] isText)
    {
        object[] cells = new object[row.GetArrayLength()];
        foreach ((int j, JsonElement cell) in row.EnumerateArray().Index())
        {
            cells[j] =
                isText[j] ? cell.GetString()!
                : cell.ValueKind == JsonValueKind.Number ? cell.GetDouble()
                : ParseNumber(cell.ToString());
        }
        return cells;
    }

    // A null cell reads as empty text.
    private static double ParseNumber(string text) =>
        text switch
        {
            "inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            "" or "nan" or "-nan" => double.NaN,
            _ => double.Parse(text, CultureInfo.InvariantCulture),
        };
}
