namespace Linkfit.Sql;

/// <summary>An aggregate function, such as sum or max, of a term of each row.</summary>
internal readonly record struct Aggregate(string Function, SqlNumber Term);

/// <summary>A group that each row counts toward, and what it adds there.</summary>
internal readonly record struct GroupEntry(SqlNumber Key, SqlNumber Value);

/// <summary>
/// Aggregates over some rows. Each query also counts and hashes those rows, and must find what the first found: a table
/// that changes, or a shard that goes missing, is then an error and never a fit of other rows.
/// </summary>
/// <param name="connection">Runs the queries.</param>
/// <param name="from">What follows FROM.</param>
/// <param name="where">What follows WHERE.</param>
/// <param name="hashedColumns">The list of expressions in which a change is noticed.</param>
/// <param name="aliasPrefix">What no column's name begins with.</param>
internal sealed class Scan(Connection connection, string from, string where, string hashedColumns, string aliasPrefix)
{
    /// <summary>The condition that keeps every row.</summary>
    public const string EveryRow = "1 = 1";

    /// <summary>What is hashed in place of no columns.</summary>
    public const string NothingToHash = "0";

    /// <summary>Each row of a result ends with the count and the hash, unless they are entries.</summary>
    private const int FingerprintWidth = 2;

    private const int CountKey = -1;
    private const int HashKey = -2;

    private Fingerprint? first;

    /// <summary>The number of rows, which is 0 until a query has counted them.</summary>
    public long Count => (long)(first?.Count ?? 0);

    /// <summary>Whether each query may meet other rows, as the first few from several shards are.</summary>
    public bool IsUnsteady { get; private init; }

    private Dialect Dialect => connection.Dialect;

    private SqlNumber Hash => SqlNumber.Of(Dialect.Hash(hashedColumns));

    /// <summary>Some of the same rows: whichever the engine finds first.</summary>
    public Scan Head(int rows, string columns)
    {
        string subquery = Message.Text($"(SELECT {columns} FROM {from} WHERE {where} LIMIT {rows})");
        return new(connection, subquery, EveryRow, NothingToHash, aliasPrefix) { IsUnsteady = !Dialect.KeepsOrder };
    }

    /// <summary>Those of the rows in which a number is above 0.</summary>
    public Scan WherePositive(SqlNumber number)
    {
        string condition = $"{where} AND {number.Fragment.Inline(Dialect)} > 0";
        return new(connection, from, condition, hashedColumns, aliasPrefix);
    }

    /// <summary>
    /// Stops testing the condition if all the rows meet it. One that fails it later is noticed as a change.
    /// </summary>
    public void DropConditionIfIdle(Scan allRows)
    {
        if (first is not null && allRows.CountRows() == Count)
            where = EveryRow;
    }

    /// <summary>The number of rows, for which a query is run if none has been.</summary>
    public long CountRows()
    {
        if (first is null)
            Totals([]);
        return Count;
    }

    /// <summary>Some aggregates over all the rows.</summary>
    public double[] Totals(Aggregate[] aggregates) =>
        [.. RunChecked(aggregates, keys: [], limit: null).Single().Cast<double>()];

    public double[] Sums(params SqlNumber[] terms) => Totals(SumsOf(terms));

    /// <summary>The sums of some terms for each value of a whole number.</summary>
    public IEnumerable<(long Key, double[] Sums)> SumsBy(SqlNumber key, SqlNumber[] terms) =>
        RunChecked(SumsOf(terms), [key], limit: null)
            .Select(group => ((long)(double)group[0], group[1..].Cast<double>().ToArray()));

    /// <summary>The sum of the values under each key, where each row has every entry. No key is below 0.</summary>
    public IEnumerable<(long Key, double Sum)> SumsOfEntries(GroupEntry[] entries)
    {
        entries =
        [
            .. entries,
            new(SqlNumber.Of($"{CountKey}"), Value: 1),
            new(SqlNumber.Of($"{HashKey}"), Hash.Stored()),
        ];
        List<object[]> result = Run([new("sum", SqlNumber.Of(aliasPrefix + Query.ValueSuffix))], entries, limit: null);
        List<(long Key, double Sum)> sums = result.ConvertAll(group => ((long)(double)group[0], (double)group[1]));
        CheckUnchanged(
            new((long)sums.Find(group => group.Key == CountKey).Sum, (long)sums.Find(group => group.Key == HashKey).Sum)
        );
        return sums.Where(group => group.Key >= 0);
    }

    /// <summary>
    /// The distinct values of some numbers or texts together, or one more than the limit if there are more.
    /// </summary>
    public object[] Distinct(SqlNumber[] keys, int limit) =>
        [.. RunChecked(aggregates: [], keys, limit + 1).Select(group => group[0])];

    private static Aggregate[] SumsOf(SqlNumber[] terms) => Array.ConvertAll(terms, term => new Aggregate("sum", term));

    private List<object[]> RunChecked(Aggregate[] aggregates, SqlNumber[] keys, int? limit)
    {
        aggregates = [.. aggregates, new("count", SqlNumber.Of("")), new("sum", Hash)];
        List<object[]> result = Run(aggregates, Array.ConvertAll(keys, key => new GroupEntry(key, Value: 1)), limit);

        // An engine may answer an aggregate of no rows with no row at all.
        if (result.Count == 0 && keys.Length == 0)
            result.Add([.. Enumerable.Repeat<object>(0.0, aggregates.Length)]);

        // A result that was cut short does not cover all the rows.
        if (result.Count != limit)
            CheckUnchanged(Fingerprint.Of(result, timesCounted: Math.Max(1, keys.Length)));
        return [.. result.Select(row => row[..^FingerprintWidth])];
    }

    private List<object[]> Run(Aggregate[] aggregates, GroupEntry[] entries, int? limit)
    {
        SqlNumber[] roots =
        [
            .. aggregates.Select(aggregate => aggregate.Term),
            .. entries.Select(entry => entry.Key),
            .. entries.Select(entry => entry.Value),
        ];
        var writer = new FragmentWriter(Dialect, aliasPrefix, roots);
        QueryEntry[] writtenEntries =
        [
            .. entries.Select(entry => new QueryEntry(writer.Write(entry.Key), writer.Write(entry.Value))),
        ];
        string[] writtenAggregates =
        [
            .. aggregates.Select(aggregate => $"{aggregate.Function}({writer.Write(aggregate.Term)})"),
        ];
        var query = new Query(from, where, [.. writer.Bindings], writtenEntries, aliasPrefix, writtenAggregates);

        connection.Scans++;
        return connection.Rows(Dialect.Render(query) + (limit is null ? "" : $" LIMIT {limit}"));
    }

    private void CheckUnchanged(Fingerprint now)
    {
        first ??= now;
        if (first == now)
            return;

        string later = now.Count == first.Count ? "as many with other values" : $"{now.Count:F0}";
        throw Error.Of(
            ErrorKind.Engine,
            $"{Dialect.Name}: the rows changed during the fit ({first.Count} rows at first, then {later}). "
                + $"Fit a snapshot of the table, or fit again when it is at rest."
        );
    }

    /// <summary>
    /// The number of rows and the sum of their hashes, as decimals so that adding the groups is exact.
    /// </summary>
    private sealed record Fingerprint(decimal Count, decimal Hash)
    {
        public static Fingerprint Of(List<object[]> result, int timesCounted)
        {
            decimal count = result.Sum(row => WholeOrZero(row[^2]));
            decimal hash = result.Sum(row => WholeOrZero(row[^1]));
            return new(count / timesCounted, hash / timesCounted);
        }

        // The sum of no hashes may be null, which arrives as NaN.
        private static decimal WholeOrZero(object cell) =>
            cell is double value && double.IsFinite(value) ? (long)value : 0m;
    }
}
