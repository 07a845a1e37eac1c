using Linkfit.Batches;
using Linkfit.Csv;

namespace Linkfit.Streaming;

/// <summary>
/// One column of a source in a temporary file: its numbers, or the places of its cells in a census of the different
/// ones.
/// </summary>
internal sealed class SpooledColumn(string name, TemporaryFile file)
{
    // For each page, or null if it has no value there.
    private readonly List<Segment?> segments = [];

    private Column? first;
    private bool isStoredAsText = true;

    public string Name => name;

    /// <summary>Each different cell, unless the column is plain numbers, booleans or dates.</summary>
    public CellCensus? Census { get; private set; }

    public bool HasMissing { get; private set; }

    public ColumnKind Kind => Census is null ? first?.Kind ?? ColumnKind.Number : Cells.Kind;

    /// <summary>A row for each entry of the census, with the type that the whole column would have in memory.</summary>
    public Column Cells => field ??= Typed(Census!.Cells, Census.Repeats);

    private Origin Origin =>
        (first?.Origin ?? Origin.None) with
        {
            IsStoredAsText = isStoredAsText && first is not null,
        };

    public void Add(Column batch, Func<int, string> placeOf)
    {
        HasMissing |= batch.HasMissing;
        if (batch.Count == 0 || (batch.HasMissing && !TableAssembler.HasValues(batch)))
        {
            segments.Add(null);
            return;
        }

        first ??= new(name, batch.Kind, [], count: 0)
        {
            Origin = batch.Origin with { SpellingOf = null, VerbatimOf = null, Caveat = null },
        };
        if (batch.Kind != first.Kind)
        {
            throw Error.Data(
                $"{placeOf(0)}, column '{name}': the values from here on are of kind {batch.Kind}, but those "
                    + $"before are of kind {first.Kind}."
            );
        }

        isStoredAsText &= batch.Origin.IsStoredAsText;
        segments.Add(
            batch.Kind == ColumnKind.Text
                ? Segment.Write(file, (Census ??= new()).Add(batch, placeOf))
                : Segment.Write(file, batch.Numbers.AsSpan(0, batch.Count))
        );
    }

    /// <summary>Where a page's numbers lie, if they are kept as they are.</summary>
    public Segment? NumbersOf(int page) => Census is null ? segments[page] : null;

    /// <summary>Each row's place in the census, or −1.</summary>
    public int[] EntriesOf(int page, int rows)
    {
        int[] entries = GC.AllocateUninitializedArray<int>(rows);
        if (segments[page] is { } segment)
            segment.Read(entries);
        else
            Array.Fill(entries, Column.MissingCode);
        return entries;
    }

    /// <summary>A page of it. Text has the levels of the whole column.</summary>
    public Column Read(int page, int rows)
    {
        if (Census is not null)
            return Expanded(EntriesOf(page, rows));

        double[] numbers = GC.AllocateUninitializedArray<double>(rows);
        if (segments[page] is { } segment)
            segment.Read(numbers);
        else
            Array.Fill(numbers, double.NaN);
        return new(name, Kind, numbers, rows);
    }

    /// <summary>Some plain values as a column that was read as this one was.</summary>
    public Column Of(double[] numbers) => new(name, Kind, numbers, numbers.Length) { Origin = Origin };

    /// <summary>Some cells, each standing for so many, with the type and the doubts that they give.</summary>
    public Column Typed(IEnumerable<string?> cells, long[] repeats)
    {
        Column text = Column.Of(name, cells);
        Origin origin = Origin with { Repeats = repeats };
        if (origin.Mark is not null)
            return TextColumns.Interpret(text.From(origin));
        return text.From(
            origin.IsStoredAsText ? origin with { Caveat = TextColumns.CaveatOfStoredText(name, text.Levels) } : origin
        );
    }

    private static int[] Coded(int[] entries, int[] codeOfEntry)
    {
        foreach (ref int entry in entries.AsSpan())
            entry = entry < 0 ? entry : codeOfEntry[entry];
        return entries;
    }

    private Column Expanded(int[] entries)
    {
        if (Cells.Kind == ColumnKind.Text)
            return new(name, Coded(entries, Cells.Codes), Cells.Levels, entries.Length);

        double[] numbers = Array.ConvertAll(entries, entry => entry < 0 ? double.NaN : Cells.Numbers[entry]);
        Column spelt = Cells.Spellings!.Text;
        var text = new Column(name, Coded(entries, spelt.Codes), spelt.Levels, entries.Length);
        return new(name, Cells.Kind, numbers, numbers.Length) { Spellings = Cells.Spellings.Over(text) };
    }
}
