namespace Linkfit.Csv;

/// <summary>
/// Reads the wanted cells of a file whose layout is known, in as many passes and threads as that takes.
/// </summary>
internal sealed class CellReader(TextFile file)
{
    /// <summary>Less than this is read too quickly for a thread to repay its start.</summary>
    private const int MinBytesPerThread = 2_000_000;

    /// <summary>The rows are guessed a tenth too many, since spare room costs less than copying every column.</summary>
    private const double RowGuessMargin = 1.1;

    /// <summary>The most cells to make room for on a guess alone: 4 GB of numbers.</summary>
    private const double MaxGuessedCells = 500_000_000;

    /// <summary>The columns known not to be plain numbers: at first from the sample, and then from each pass.</summary>
    private readonly bool[] isText = file.ColumnsStartingWithText();

    private readonly int[] wanted = file.WantedColumns();

    public RawColumns Read()
    {
        // A number takes nine bytes with its shape, and a label's code four.
        double bytesPerRow = wanted.Sum(j => isText[j] ? sizeof(int) : sizeof(double) + 1);
        MemoryLimit.Require(file.Source.Label, bytesPerRow * file.Source.Length / file.Layout.CharactersPerRow);
        FilePart[]? parts = Split();

        // A column that turns out late to hold text is read again, so that its labels keep their spelling.
        while (true)
        {
            // After a fault one thread reads it all, so that the first fault is the one reported.
            RawColumns? columns = parts is null ? null : TryReadParts(parts);
            if (columns is null)
                parts = null;
            columns ??= ReadWhole();
            if (wanted.All(columns.HasCells))
                return columns;
        }
    }

    private FilePart[]? Split()
    {
        int allowed = file.Options.Threads ?? Environment.ProcessorCount;
        int threads = (int)Math.Min(allowed, file.Source.Length / MinBytesPerThread);
        try
        {
            return threads > 1 && !file.Options.KeepsText ? FilePart.Split(file, threads) : null;
        }
        catch (AggregateException)
        {
            return null;
        }
    }

    private RawColumns ReadWhole()
    {
        double guessedRows = RowGuessMargin * file.Source.Length / file.Layout.CharactersPerRow;
        int capacity = (int)Math.Min(guessedRows, MaxGuessedCells / Math.Max(1, wanted.Length));
        using var rows = new DataRows(file);
        return new ColumnPass(file, wanted, isText, NewNumbers(capacity), firstRow: 0, capacity).Read(rows);
    }

    // Each thread writes its numbers straight into the whole's arrays, from the row that its first line would be.
    private RawColumns? TryReadParts(FilePart[] parts)
    {
        long headerLine = file.Layout.Header.Line;
        int[] firstRows = [.. parts.Select(part => (int)Math.Max(0, part.FirstLine - 1 - headerLine)), 0];
        firstRows[^1] = firstRows[^2] + parts[^1].Lines + 1;
        NumberCells?[] numbers = NewNumbers(firstRows[^1]);

        var shares = new RawColumns?[parts.Length];
        try
        {
            Parallel.For(0, parts.Length, ReadPart);
        }
        catch (AggregateException)
        {
            return null;
        }

        if (shares.Contains(null))
            return null;
        return Enumerable
            .Range(1, parts.Length - 1)
            .Aggregate(shares[0]!, (whole, k) => whole.Append(shares[k]!, firstRows[k]));

        void ReadPart(int k)
        {
            using var rows = new DataRows(file, parts[k]);
            NumberCells?[] views = Array.ConvertAll(numbers, column => column?.Sharing());
            var pass = new ColumnPass(file, wanted, isText, views, firstRows[k], firstRows[k + 1] - firstRows[k])
            {
                MayGrow = false,
            };
            RawColumns share = pass.Read(rows);
            bool endsWithRow =
                k == parts.Length - 1 || (!rows.IsInsideQuotes && rows.NextLine == parts[k + 1].FirstLine);
            shares[k] = endsWithRow ? share : null;
        }
    }

    private NumberCells?[] NewNumbers(int capacity)
    {
        var numbers = new NumberCells?[file.Layout.Width];
        foreach (int j in wanted.Where(j => !isText[j]))
            numbers[j] = new(capacity, file.Layout.DecimalMark.Character);
        return numbers;
    }
}
