using System.Buffers;
using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Linkfit.Csv;

/// <summary>A cell that may mark its row as a total of others.</summary>
internal readonly record struct PossibleTotal(int Column, string Cell, RowPlace Place);

/// <summary>
/// Looks over the columns that are not kept, for what would spoil the others: a quote that swallows rows, or the label of
/// a row of totals.
/// </summary>
internal sealed class UnreadCells(TextFile file, int[] wanted)
{
    private readonly int[] columns = [.. Enumerable.Range(0, file.Layout.Width).Except(wanted)];
    private readonly SearchValues<char> numeric = SearchValues.Create(
        $"0123456789+-.,{file.Layout.Separator.Delimiter}"
    );

    // The short cells that have passed before. Their codes mean nothing.
    private readonly ShortLabels harmless = new();

    public List<PossibleTotal> Totals { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Look(DataRows rows)
    {
        if (columns.Length > 0 && rows.Current.Span.ContainsAnyExcept(numeric))
            LookAtCells(rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAtCells(DataRows rows)
    {
        SepReader.Row row = rows.Current;
        foreach (int j in columns)
        {
            ReadOnlySpan<char> raw = j < row.ColCount ? row[j].Span : [];
            bool startsAsNumber = raw is [(>= '0' and <= '9') or '-', ..] && !rows.HasQuotes;
            if (startsAsNumber)
                continue;
            ulong key = ShortLabels.KeyOf(raw);
            if (harmless.TryGet(key, out _))
                continue;

            ReadOnlySpan<char> cell = rows.Clean(j, raw);
            if (TotalRows.MayBeTotal(cell))
                Totals.Add(new(j, cell.ToString(), rows.Place));
            else
                harmless.Keep(key, code: 0);
        }
    }
}
