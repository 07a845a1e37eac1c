using System.Data.Common;
using Linkfit.Csv;

namespace Linkfit.Batches;

/// <summary>Reads the rest of a data reader's current result in batches.</summary>
internal sealed class ReaderBatches(DbDataReader reader) : BatchReader
{
    private bool wasRead;

    public override string Description => "The reader";

    public override string[] Names { get; } = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];

    public override bool CanReread => false;

    public override IEnumerable<Table> Read(BatchRequest request)
    {
        if (wasRead)
            throw Error.Request($"A reader gives its rows only once, and this one has been read. Run its query again.");
        if (Names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw Error.Data($"The reader has more than one column '{twice}'. Give each a name of its own.");

        wasRead = true;
        int[] places = [.. request.Columns.Keys.Select(name => Array.IndexOf(Names, name))];
        bool isAtEnd = false;
        for (long firstRow = 0; !isAtEnd; firstRow += request.Rows)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            ValueCollector[] collectors = Array.ConvertAll(places, j => new ValueCollector(Names[j], firstRow));
            int[] live = [.. Enumerable.Range(0, places.Length).Where(c => !GivenUp.ContainsKey(Names[places[c]]))];
            int rows = 0;
            for (; rows < request.Rows && !(isAtEnd = !reader.Read()); rows++)
            {
                foreach (int c in live)
                {
                    if (!TryCollect(places[c], collectors[c], request))
                        live = [.. live.Except([c])];
                }
            }

            yield return new(
                collectors.Select(
                    (collector, c) => live.Contains(c) ? collector.ToColumn() : Empty(Names[places[c]], rows)
                )
            )
            {
                Places = RowPlace.CountingFrom(firstRow, source: null),
            };
        }
    }

    private static Column Empty(string name, int rows) => Column.Of(name, Enumerable.Repeat(double.NaN, rows));

    private static LinkfitException Unreadable(string name, Exception failure) =>
        Error.Of(
            ErrorKind.Data,
            $"Column '{name}' cannot be read: {failure.Message.TrimEnd('.')}. Cast it in the query, to double precision or to text.",
            failure
        );

    private bool TryCollect(int place, ValueCollector collector, BatchRequest request)
    {
        try
        {
            object value = reader.GetValue(place);
            collector.Add(value is Array ? throw new NotSupportedException("It holds arrays or bytes") : value);
            return true;
        }
        catch (Exception failure)
            when (failure is LinkfitException or InvalidCastException or OverflowException or NotSupportedException)
        {
            if (!request.Spare.Contains(Names[place]))
                throw failure as LinkfitException ?? Unreadable(Names[place], failure);
            GivenUp[Names[place]] = failure.Message;
            return false;
        }
    }
}
