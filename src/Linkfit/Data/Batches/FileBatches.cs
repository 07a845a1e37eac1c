using Linkfit.Csv;

namespace Linkfit.Batches;

/// <summary>One reading of one text file, a batch at a time.</summary>
internal sealed class FileBatches : IDisposable
{
    private readonly TextFile file;
    private readonly FileList files;
    private readonly BatchRequest request;
    private readonly Dictionary<string, string?> textColumns;
    private readonly string?[] names;
    private readonly int[] wanted;
    private readonly Origin[] origins;
    private readonly DataRows rows;
    private readonly TotalRows totals;
    private bool hasUnnamedValues;

    /// <param name="file">Its options name the columns to read.</param>
    /// <param name="files">Those that it is one of.</param>
    /// <param name="request">What to read.</param>
    /// <param name="textColumns">Those known not to be plain numbers. Any that turns out so is added.</param>
    public FileBatches(TextFile file, FileList files, BatchRequest request, Dictionary<string, string?> textColumns)
    {
        this.file = file;
        this.files = files;
        this.request = request;
        this.textColumns = textColumns;
        names = file.Layout.Header.Names;
        string? twice = request.Columns.Keys.FirstOrDefault(name => names.Count(own => own == name) > 1);
        if (twice is not null && !request.Interprets)
        {
            throw Error.Data(
                $"{file.Source.Label}: '{twice}' is the name of more than one column. Rename all but one."
            );
        }

        wanted = file.WantedColumns();
        origins = file.Origins();
        totals = new(file.Source.Name);
        rows = new(file);
    }

    public bool IsAtEnd { get; private set; }

    public Table? Skip()
    {
        for (int row = 0; row < request.Rows && !IsAtEnd; row++)
            IsAtEnd = !rows.MoveNext();
        return null;
    }

    public Table Next()
    {
        long firstRow = rows.Place.Row + 1;
        RawColumns cells = ReadCells(firstRow);
        IsAtEnd = cells.RowCount < request.Rows;

        var columns = new Column?[names.Length];
        foreach (int j in wanted)
            columns[j] = request.Interprets ? cells.ToColumn(j, names[j] ?? "", origins[j]) : Uninterpreted(cells, j);

        LineMap lines = cells.Lines;
        string? source = file.Source.Name;
        LookOver(columns, cells, row => new(firstRow + row, lines.LineOf(row)));
        return new(request.Columns.Keys.Select(ColumnNamed))
        {
            Source = source,
            Places = PlacesFrom(firstRow, lines, source),
            Missing = file.Missing,
            Notes = IsAtEnd ? [.. Notes()] : [],
        };

        Column ColumnNamed(string name) =>
            columns.ElementAtOrDefault(Array.IndexOf(names, name))
            ?? files.FolderColumn(file.Source.Label, name, cells.RowCount, request.Interprets);
    }

    public void Dispose() => rows.Dispose();

    // A closure of its own, which must not keep a batch's cells alive.
    private static Func<int, string> PlacesFrom(long firstRow, LineMap lines, string? source) =>
        row => new RowPlace(firstRow + row, lines.LineOf(row)).Describe(source);

    private RawColumns ReadCells(long firstRow)
    {
        bool[] isText = Array.ConvertAll(names, name =>
            name is null or "" || textColumns.ContainsKey(name) || request.Columns.GetValueOrDefault(name, true)
        );
        var numbers = new NumberCells?[names.Length];
        foreach (int j in wanted.Where(j => !isText[j]))
            numbers[j] = new(request.Rows, file.Layout.DecimalMark.Character);

        var pass = new ColumnPass(file, wanted, isText, numbers, firstRow: 0, request.Rows);
        RawColumns cells = pass.Read(rows, maxRows: request.Rows);
        int[] late = [.. wanted.Where(j => !cells.HasCells(j) || MayBeGrouped(cells, j))];
        foreach (int j in late)
        {
            textColumns[names[j]!] = pass.FirstTexts.TryGetValue(j, out string? cause)
                ? cause
                : Message.Text($"Its points may group thousands, from row {firstRow + 1} on");
        }
        return late.Length == 0 ? cells : throw new RereadException();
    }

    private bool MayBeGrouped(RawColumns cells, int j) =>
        !request.Interprets
        && file.Layout.DecimalMark.MayGroupThousands
        && cells.Numbers[j]?.HasMarks(cells.RowCount) == true;

    private Column Uninterpreted(RawColumns cells, int j) =>
        cells.Numbers[j]?.ToColumn(names[j] ?? "", cells.RowCount, origins[j])
        ?? cells.Labels[j]!.ToColumn(names[j] ?? "").From(origins[j]);

    private void LookOver(Column?[] columns, RawColumns cells, Func<int, RowPlace> placeOf)
    {
        hasUnnamedValues |= columns.Where((_, j) => names[j] == "").OfType<Column>().Any(TableAssembler.HasValues);
        foreach ((int column, string cell, RowPlace place) in cells.UnreadTotals)
            totals.Add(column, names[column] ?? "", cell, place);
        totals.AddFrom(columns, placeOf);
    }

    private IEnumerable<string> Notes()
    {
        string? unnamed = hasUnnamedValues ? TableAssembler.UnnamedColumnNote(file.Source.Name) : null;
        return file.Notes.Append(unnamed).Append(totals.Note(rows.Place.Row + 1)).OfType<string>();
    }
}
