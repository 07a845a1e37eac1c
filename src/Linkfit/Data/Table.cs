using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Linkfit.Csv;

namespace Linkfit;

/// <summary>Immutable named columns of equal length.</summary>
public sealed class Table : IDataSource
{
    /// <summary>The columns under their names, without regard to case.</summary>
    private readonly ILookup<string, Column> byName;

    /// <summary>A table of the given columns.</summary>
    /// <exception cref="LinkfitException">Their lengths differ.</exception>
    public Table(params IEnumerable<Column> columns)
    {
        Columns = [.. columns];
        RowCount = Columns.Count == 0 ? 0 : Columns[0].Count;
        if (Columns.FirstOrDefault(column => column.Count != RowCount) is { } other)
            throw Error.Data($"Column '{other.Name}' has {other.Count} rows, but '{Columns[0].Name}' has {RowCount}.");
        byName = Columns.ToLookup(column => column.Name, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The columns, in order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>What the reader had to assume about the file. A fit repeats these among its warnings.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    string IDataSource.Description => Source ?? "the table";

    /// <summary>The path of the file that the table was read from, if any.</summary>
    internal string? Source { get; init; }

    /// <summary>The line of that file on which each row starts, if the rows came from lines.</summary>
    internal LineMap? Lines { get; init; }

    /// <summary>For a part of a larger source, where each row stands in that.</summary>
    internal Func<int, string>? Places { get; init; }

    /// <summary>The codes that were taken for missing values when the file was read.</summary>
    internal MissingCodes Missing { get; init; } = MissingCodes.Usual;

    /// <summary>The file's columns that <see cref="ReadOptions.Columns"/> left out.</summary>
    internal IReadOnlyList<string> UnreadNames { get; init; } = [];

    private IEnumerable<string> ColumnNames => Columns.Select(column => column.Name);

    /// <summary>The column of that name, or the only one whose name differs from it just in case.</summary>
    /// <exception cref="LinkfitException">There is none, or more than one.</exception>
    public Column this[string name] => Find(name) ?? throw Error.Formula($"{NoSuchColumnMessage(name)}");

    /// <summary>
    /// Reads a text file of rows with a header, working out its encoding, separator and decimal mark. It may be
    /// gzipped.
    /// </summary>
    /// <exception cref="LinkfitException">The file cannot be opened, or is no table.</exception>
    public static Table Read(string path, ReadOptions? options = null) =>
        CsvReader.Read(TextSource.OfFile(path), options ?? new());

    /// <summary>
    /// Reads the rest of a stream as <see cref="Read(string, ReadOptions)"/> reads a file, and leaves it open.
    /// </summary>
    public static Table Read(Stream stream, ReadOptions? options = null) =>
        CsvReader.Read(TextSource.OfStream(stream), options ?? new());

    /// <summary>Reads text as <see cref="Read(string, ReadOptions)"/> reads a file.</summary>
    public static Table Parse(string text, ReadOptions? options = null)
    {
        // The text is decoded already, so an encoding in the options does not apply to these bytes.
        var bytes = new MemoryStream(Encoding.UTF8.GetBytes(text));
        return Read(bytes, (options ?? new()) with { Encoding = null });
    }

    /// <summary>A column for each public property and field of the records.</summary>
    public static Table From<[DynamicallyAccessedMembers(ObjectColumns.Members)] T>(IEnumerable<T> records) =>
        new(ObjectColumns.FromRecords(records));

    /// <summary>The remaining rows of the reader's current result.</summary>
    public static Table From(DbDataReader reader) => new(ObjectColumns.FromReader(reader));

    /// <summary>This table with a column added, or replaced if it has one of that name.</summary>
    public Table With(Column column)
    {
        IEnumerable<Column> columns = Columns.Any(HasSameName)
            ? Columns.Select(existing => HasSameName(existing) ? column : existing)
            : Columns.Append(column);
        return new(columns)
        {
            Notes = Notes,
            Source = Source,
            Lines = Lines,
            Places = Places,
            Missing = Missing,
            UnreadNames = UnreadNames,
        };

        bool HasSameName(Column existing) => existing.Name == column.Name;
    }

    /// <summary>The size and the names of the columns.</summary>
    public override string ToString() => Message.Text($"Table of {RowCount} rows: {Spelling.List(ColumnNames)}");

    /// <summary>As the indexer, but null when there is no such column.</summary>
    internal Column? Find(string name)
    {
        Column[] matches = [.. byName[name]];
        if (matches.Length <= 1)
            return matches.FirstOrDefault();

        Column[] exactMatches = [.. matches.Where(column => column.Name == name)];
        if (exactMatches.Length != 1)
            throw AmbiguousName(name, matches);
        return exactMatches[0];
    }

    /// <summary>The message for a name that no column has.</summary>
    internal string NoSuchColumnMessage(string name)
    {
        string label = Source ?? "The table";
        if (UnreadNames.Contains(name, StringComparer.OrdinalIgnoreCase))
            return $"{label} has a column '{Spelling.Shorten(name)}', but it is not among those that were to be read.";

        string[] names = [.. ColumnNames, .. UnreadNames];
        string suggestion = Spelling.Suggest(name, names);
        string choices = Spelling.List(names);
        bool mayHaveWrongHeader = Lines is not null && suggestion.Length == 0;
        string advice = mayHaveWrongHeader ? " If its names are on another line, give that (--header-row)." : "";
        return $"{label} has no column '{Spelling.Shorten(name)}'.{suggestion} Its columns are {choices}.{advice}";
    }

    /// <summary>A row's place, for the start of a message.</summary>
    internal string PlaceOf(int row) => Places?.Invoke(row) ?? new RowPlace(row, Lines?.LineOf(row)).Describe(Source);

    private LinkfitException AmbiguousName(string name, Column[] matches)
    {
        IEnumerable<int> positions = Enumerable.Range(1, Columns.Count).Where(i => matches.Contains(Columns[i - 1]));
        string listed = string.Join(" and ", positions);
        string prefix = Source is null ? "" : $"{Source}: ";
        return Error.Data($"{prefix}'{name}' is the name of more than one column ({listed}). Rename all but one.");
    }
}
