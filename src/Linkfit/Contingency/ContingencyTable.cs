using Linkfit.Contingency;
using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit;

/// <summary>Counts classified in two or more ways. Levels keep the order in which they first appear.</summary>
public sealed class ContingencyTable
{
    private const int MaxCells = 1_000_000;

    /// <summary>Whole numbers up to here are exact in a double.</summary>
    private const double MaxCount = 1e15;

    private ContingencyTable(CellValues counts, int droppedRows = 0)
    {
        Counts = counts;
        Total = counts.Sum();
        DroppedRows = droppedRows;
        foreach (double count in counts)
        {
            if (!IsCount(count))
                throw Error.Data($"A count is {count}. Counts must be finite, and 0 or more.");
        }
        if (Total == 0)
            throw Error.Data($"The table is empty: all its counts are 0.");
    }

    /// <summary>The counts, with the table's dimensions.</summary>
    public CellValues Counts { get; }

    /// <summary>The sum of the counts.</summary>
    public double Total { get; }

    /// <summary>The rows of the data that were left out because a value was missing.</summary>
    public int DroppedRows { get; }

    /// <summary>What had to be assumed about the file, and about the labels that the rows are classified by.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    internal IReadOnlyList<Dimension> Dimensions => Counts.Dimensions;

    internal bool IsTwoByTwo => Dimensions is [{ Levels.Count: 2 }, { Levels.Count: 2 }];

    /// <summary>Cross-tabulates a table's rows.</summary>
    /// <param name="data">One row for each subject, or for each count.</param>
    /// <param name="columns">The columns to classify by: the rows, the columns, then any strata.</param>
    /// <param name="count">The column of counts, or null to count each row once.</param>
    public static ContingencyTable From(Table data, IEnumerable<string> columns, string? count = null)
    {
        Column[] by = [.. columns.Select(name => data[name])];
        Column? counts = count is null ? null : data[count];
        if (by.Length < 2 || by.Distinct().Count() < by.Length)
            throw Error.Request($"A table needs at least two different columns to classify by.");
        Column[] used = counts is null ? by : [.. by, counts];
        RowSet rows = RowSet.Whole(data.RowCount).Where(row => !used.Any(column => column.IsMissing(row)));
        if (counts is not null)
            CheckCounts(data, counts, rows);
        foreach (Column column in by)
            ColumnChecks.RefuseCaseTwins(column, data.PlaceOf, NameNode.Quote(column.Name));

        IEnumerable<string> labelNotes = by.Select(column => column.Labels?.Warning).OfType<string>();
        return new(Tabulate(by, counts, rows), droppedRows: data.RowCount - rows.Count)
        {
            Notes = [.. data.Notes, .. labelNotes],
        };
    }

    /// <summary>
    /// A typed-in cross-tabulation. The dimensions are named "row" and "column", and levels are numbered unless
    /// labelled.
    /// </summary>
    public static ContingencyTable Of(
        double[,] counts,
        IReadOnlyList<string>? rows = null,
        IReadOnlyList<string>? columns = null
    )
    {
        if (rows is not null && rows.Count != counts.GetLength(0))
            throw Error.Data($"There are {rows.Count} labels for {counts.GetLength(0)} rows.");
        var down = new Dimension("row", rows ?? Numbered(counts.GetLength(0)));
        var across = new Dimension("column", columns ?? Numbered(counts.GetLength(1)));
        return Of(counts.Cast<double>(), down, across);
    }

    /// <summary>A typed-in table of any number of dimensions, with the last changing fastest.</summary>
    public static ContingencyTable Of(IEnumerable<double> counts, params IEnumerable<Dimension> dimensions)
    {
        Dimension[] copies = [.. dimensions.Select(dimension => dimension with { Levels = [.. dimension.Levels] })];
        int size = CellCount(copies);
        var cells = new CellValues(copies, counts);
        bool hasRepeats = HasRepeats(copies.Select(d => d.Name)) || copies.Any(d => HasRepeats(d.Levels));
        if (copies.Length < 2 || hasRepeats)
            throw Error.Data($"A table needs at least two dimensions, with different names and with no level twice.");
        if (cells.Count != size)
            throw Error.Data($"There are {cells.Count} counts for a {cells.Shape} table.");
        return new(cells);
    }

    /// <summary>The counts as an aligned table.</summary>
    public override string ToString() => Counts.ToString();

    /// <summary>The four cells of a 2 × 2 table, row by row.</summary>
    internal Fourfold TwoByTwo(string purpose)
    {
        if (!IsTwoByTwo)
            throw Error.Request($"{purpose} needs a 2 × 2 table, and this one is {Counts.Shape}.");
        return new(Counts[0], Counts[1], Counts[2], Counts[3]);
    }

    /// <summary>
    /// For a square table, the row that each column corresponds to: by label when they share labels, else by position.
    /// </summary>
    internal int[] RowOfColumn(string purpose)
    {
        if (Dimensions is not [{ Levels: var rows }, { Levels: var columns }] || rows.Count != columns.Count)
        {
            throw Error.Request(
                $"{purpose} needs a square table, and this one is {Counts.Shape}. "
                    + $"Give a level that never occurs a count of 0."
            );
        }
        List<string> rowLabels = [.. rows];
        int[] matches = [.. columns.Select(label => rowLabels.IndexOf(label))];
        if (matches.All(row => row >= 0))
            return matches;
        if (matches.All(row => row < 0))
            return [.. Enumerable.Range(0, rows.Count)];
        throw Error.Request(
            $"{purpose} needs the same levels in rows ({Spelling.List(rows)}) and columns ({Spelling.List(columns)})."
        );
    }

    /// <summary>For each dimension, each level's share of the total.</summary>
    internal double[][] MarginalShares() =>
        [.. Dimensions.Select((_, d) => Array.ConvertAll(Counts.Margin(d), total => total / Total))];

    /// <summary>The counts to expect if all the dimensions are independent.</summary>
    internal CellValues ExpectedCounts()
    {
        double[][] shares = MarginalShares();
        return Counts.Map((_, cell) => Total * SharesOf(cell).Aggregate(1.0, (a, b) => a * b));

        IEnumerable<double> SharesOf(int cell) => shares.Select((margin, d) => margin[Counts.Level(cell, d)]);
    }

    internal void RequireWholeCounts(string purpose)
    {
        foreach (double count in Counts)
        {
            if (!double.IsInteger(count))
                throw Error.Data($"{purpose} needs whole counts, and one is {count}.");
        }
    }

    private static bool IsCount(double value) => value is >= 0 and <= MaxCount;

    private static bool HasRepeats(IEnumerable<string> labels) => !labels.All(new HashSet<string>().Add);

    private static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(k => $"{k}")];

    /// <summary>
    /// A table of pairs in which one side's levels are only some of the other's, made square with counts of 0. Any other
    /// table is returned as it is.
    /// </summary>
    internal ContingencyTable Squared()
    {
        if (Dimensions is not [var rows, var columns] || rows.Levels.Count == columns.Levels.Count)
            return this;
        string[] levels = [.. rows.Levels.Union(columns.Levels)];
        if (levels.Length > Math.Max(rows.Levels.Count, columns.Levels.Count))
            return this;

        Dictionary<string, int> rowOf = PlacesOfLevels(rows);
        Dictionary<string, int> columnOf = PlacesOfLevels(columns);
        IEnumerable<double> counts = levels.SelectMany(row => levels.Select(column => CountAt(row, column)));
        return Of(counts, rows with { Levels = levels }, columns with { Levels = levels });

        double CountAt(string row, string column) =>
            rowOf.TryGetValue(row, out int i) && columnOf.TryGetValue(column, out int j) ? Counts[i, j] : 0;
    }

    private static void CheckCounts(Table data, Column counts, RowSet rows)
    {
        bool isNumeric = counts.Kind == ColumnKind.Number;
        foreach (int row in rows.All)
        {
            bool isAtFault = isNumeric ? !IsCount(counts.Numbers[row]) : row == (counts.Doubt?.Row ?? rows[0]);
            if (isAtFault)
                throw Error.Data($"{data.PlaceOf(row)}, column '{counts.Name}': '{counts.GetText(row)}' is no count.");
        }
        if (!isNumeric)
            throw Error.Data($"Column '{counts.Name}' holds no counts.");
    }

    private static CellValues Tabulate(Column[] by, Column? counts, RowSet rows)
    {
        Dimension[] dimensions = Array.ConvertAll(by, column => DimensionOf(column, rows));
        double[] cells = new double[CellCount(dimensions)];
        Dictionary<string, int>[] places = Array.ConvertAll(dimensions, PlacesOfLevels);
        foreach (int row in rows.All)
        {
            int cell = 0;
            for (int d = 0; d < by.Length; d++)
                cell = cell * places[d].Count + places[d][by[d].GetLabel(row)!];
            cells[cell] += counts?.Numbers[row] ?? 1;
        }
        return new(dimensions, cells);
    }

    private static Dimension DimensionOf(Column column, RowSet rows) =>
        new(column.Name, [.. rows.All.Select(row => column.GetLabel(row)!).Distinct()]);

    private static Dictionary<string, int> PlacesOfLevels(Dimension dimension) =>
        dimension.Levels.Index().ToDictionary(level => level.Item, level => level.Index);

    private static int CellCount(Dimension[] dimensions)
    {
        double cells = dimensions.Aggregate(1.0, (size, dimension) => size * dimension.Levels.Count);
        if (cells > MaxCells)
            throw Error.Limit($"The table would have {cells:G6} cells. The limit is {MaxCells}.");
        return (int)cells;
    }
}
