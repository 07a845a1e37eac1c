namespace Linkfit.Sql;

/// <summary>
/// Writes one query's fragments as text, giving an alias to each long part that is used more than once.
/// </summary>
internal sealed class FragmentWriter
{
    /// <summary>
    /// A part of up to this many characters, such as a literal, is repeated: an alias would save little.
    /// </summary>
    private const int MaxRepeatedLength = 30;

    /// <summary>
    /// A dialect may guard a function by testing its argument, so that argument counts as used twice.
    /// </summary>
    private const int UsesByFunction = 2;

    // What stands inside a column cannot use another, so a fragment is written apart for each of the two places.
    private readonly Dictionary<(Fragment, bool IsInColumn), int> uses = [];
    private readonly Dictionary<(Fragment, bool IsInColumn), Written> written = [];
    private readonly List<Binding> bindings = [];
    private readonly Dialect dialect;
    private readonly string aliasPrefix;

    /// <param name="dialect">The engine's spelling.</param>
    /// <param name="aliasPrefix">What no column's name begins with.</param>
    /// <param name="roots">Every number that will be written.</param>
    public FragmentWriter(Dialect dialect, string aliasPrefix, IEnumerable<SqlNumber> roots)
    {
        this.dialect = dialect;
        this.aliasPrefix = aliasPrefix;
        foreach (SqlNumber root in roots)
            CountUses(root.Fragment, isInColumn: false, times: 1);
    }

    /// <summary>The aliases made so far, each after those that it uses.</summary>
    public IReadOnlyList<Binding> Bindings => bindings;

    public string Write(SqlNumber number) => Write(number.Fragment, isInColumn: false).Sql;

    private Written Write(Fragment fragment, bool isInColumn)
    {
        if (written.TryGetValue((fragment, isInColumn), out Written known))
            return known;

        Written[] arguments =
        [
            .. fragment.Arguments.Select(argument => Write(argument, isInColumn || fragment.IsColumn)),
        ];
        string sql = fragment.Fill(dialect, [.. arguments.Select(argument => argument.Sql)]);
        int depth = arguments.Length == 0 ? 0 : arguments.Max(argument => argument.Depth);

        bool isWorthSharing = uses[(fragment, isInColumn)] > 1 && sql.Length > MaxRepeatedLength;
        bool isColumn = fragment.IsColumn && !isInColumn;
        Written result = isColumn || isWorthSharing ? Bind(sql, depth + 1, isColumn) : new(sql, depth);
        written[(fragment, isInColumn)] = result;

        return result;
    }

    private Written Bind(string sql, int depth, bool isColumn)
    {
        string alias = $"{aliasPrefix}{bindings.Count}";
        bindings.Add(new(alias, sql, depth, isColumn));
        return new(alias, depth);
    }

    // A shared fragment is written once, so its arguments are counted only when it is first met.
    private void CountUses(Fragment fragment, bool isInColumn, int times)
    {
        bool isSeen = uses.TryGetValue((fragment, isInColumn), out int earlierUses);
        uses[(fragment, isInColumn)] = earlierUses + times;
        if (isSeen)
            return;

        for (int k = 0; k < fragment.Arguments.Length; k++)
        {
            int mentions = fragment.Function is null ? fragment.Template.AsSpan().Count($"{{{k}}}") : UsesByFunction;
            CountUses(fragment.Arguments[k], isInColumn || fragment.IsColumn, mentions);
        }
    }

    /// <summary>A fragment's text, and the depth of the deepest alias in it.</summary>
    private readonly record struct Written(string Sql, int Depth);
}
