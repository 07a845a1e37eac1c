using Linkfit.Batches;
using Linkfit.Csv;
using Linkfit.Streaming;

namespace Linkfit.Sql;

/// <summary>Offers Parquet files to DuckDB as one table of doubles and text.</summary>
/// <remarks>
/// Left to itself, DuckDB would round every file to the types of the first. So the files are grouped by their schema,
/// and each group is converted from its own.
/// </remarks>
internal static class ParquetSource
{
    private static DuckDbDialect Dialect => DuckDbDialect.Instance;

    public static DuckDbConnection Open(DuckDb database, FileList files, ReadOptions reading, ColumnUse use)
    {
        ParquetRules.Check(reading, use.Source);
        ParquetGroup[] groups = ParquetGroup.Of(database, files);
        List<ParquetField> fields = [.. groups[0].Fields];
        foreach (ParquetGroup group in groups.Skip(1))
            fields.AddRange([.. group.Fields.ExceptBy(fields.Select(field => field.Name), field => field.Name)]);
        fields.RemoveAll(field => ParquetRules.IsRowNames(field.Name));

        string[] unreadable =
        [
            .. fields.Where(field => field.Stored.Kind is null).Select(field => field.Name).Where(use.Mentions),
        ];
        string[] names = [.. fields.Where(field => field.Stored.Kind is not null).Select(field => field.Name)];
        Dictionary<string, bool> used = use.Among(names);
        SqlColumn[] columns =
        [
            .. names.Select((name, j) => Describe(name, j, used.ContainsKey(name) ? groups : [], files)),
        ];

        var missing = new MissingCodes(reading.Missing);
        SqlColumn[] read = Array.FindAll(columns, column => used.ContainsKey(column.Name));
        IEnumerable<string> selects = groups.Select(group => Select(group, read, missing));
        return new(database, $"({string.Join(" UNION ALL ", selects)})", columns)
        {
            Notes = unreadable.Length == 0 ? [] : [ParquetRules.UnreadableNote(unreadable)],
            Missing = missing,
        };
    }

    /// <summary>A column, which must hold the same kind of value in each of some groups.</summary>
    private static SqlColumn Describe(string name, int index, ParquetGroup[] groups, FileList files)
    {
        SqlColumn? first = null;
        foreach (ParquetGroup group in groups)
        {
            SqlColumn stored = group.Find(name) ?? throw files.AbsentFrom(group.FirstPath, name);
            first ??= stored;
            if (stored.Kind != first.Kind)
            {
                throw Error.Data(
                    $"Column '{name}' is of the type {first.Type} in {groups[0].FirstPath}, "
                        + $"but {stored.Type} in {group.FirstPath}. Store it alike in all the files."
                );
            }
        }
        return new(name, first?.Type ?? "", first?.Kind) { Alias = Message.Text($"c{index}"), IsFromParquet = true };
    }

    private static string Select(ParquetGroup group, SqlColumn[] columns, MissingCodes missing)
    {
        IEnumerable<string> converted = columns.Select(column =>
            $"{Convert(group.Find(column.Name)!, missing)} AS {column.Alias}"
        );
        return $"SELECT {string.Join(", ", converted.DefaultIfEmpty("0"))} FROM {group.From}";
    }

    private static string Convert(SqlColumn stored, MissingCodes missing)
    {
        string value = Dialect.Read(Dialect.Identifier(stored.Name), stored);
        string[] codes = [.. missing.Own.Select(code => LiteralOf(code, stored.Kind)).OfType<string>()];
        return codes.Length == 0 ? value : $"if({value} IN ({string.Join(", ", codes)}), NULL, {value})";
    }

    /// <summary>A code for missing as a column of some kind would hold it, or null if it cannot.</summary>
    private static string? LiteralOf(string code, ColumnKind? kind)
    {
        if (kind == ColumnKind.Text)
            return Dialect.Text(code);
        CellValue? value = Spellings.ValueOf(code, Cells.TryNumber(code, '.', out _) ? '.' : ',');
        return value is { } known && known.Kind == kind && !Spellings.IsPadded(code)
            ? SqlNumber.Literal(known.Number)
            : null;
    }
}
