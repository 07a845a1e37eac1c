using System.Text.RegularExpressions;

namespace Linkfit.Sql;

/// <summary>
/// What a ClickHouse server's own tables say of one table. A user who is denied them learns nothing, and can still fit.
/// </summary>
/// <param name="server">The server.</param>
/// <param name="parts">The table's name, perhaps after its database's.</param>
internal sealed partial class ClickHouseCatalogue(ClickHouseClient server, string[] parts)
{
    private const string View = "View";

    /// <summary>The engines whose rows are those of other tables.</summary>
    private static readonly string[] Forwarding = [View, "MaterializedView", "Distributed", "Merge", "Buffer"];

    private string Database => parts.Length > 1 ? ClickHouseDialect.Instance.Text(parts[^2]) : "currentDatabase()";

    private string Name => ClickHouseDialect.Instance.Text(parts[^1]);

    public IEnumerable<SqlColumn> ComputedColumns()
    {
        string condition = $"database = {Database} AND table = {Name} AND default_kind IN ('MATERIALIZED', 'ALIAS')";
        return Ask($"SELECT name, type FROM system.columns WHERE {condition}")
            .Select(row => ClickHouseResult.ColumnOf(row[0], row[1]));
    }

    /// <summary>A warning, if superseded rows will be read.</summary>
    public string? UnmergedNote(string table, bool isFinal)
    {
        if (Tables($"database = {Database} AND name = {Name}") is not [var own])
            return null;

        // FINAL does not reach through a view.
        bool isView = own.Engine == View;
        if ((isFinal && !isView) || MergingEngineBehind(own) is not { } engine)
            return null;
        string advice = isView ? "Write FINAL in the view's own query." : "Read it with FINAL (--final).";
        return $"{table} has the rows of a {engine}, which are replaced or combined only when its parts merge. "
            + $"Any that still await that were fitted too. {advice}";
    }

    public string? SkippedShardsNote()
    {
        const string Setting = "SELECT value FROM system.settings WHERE name = 'skip_unavailable_shards'";
        return !server.SendsSettings && Ask(Setting) is [["1"]]
            ? "This ClickHouse user has skip_unavailable_shards set, and may not change it. A shard that was down has been left out."
            : null;
    }

    // The tables behind another are those that its definition names, and that this server has.
    private string? MergingEngineBehind(Definition own)
    {
        List<Definition> others = Forwarding.Contains(own.Engine) ? Tables("database != 'system'") : [];
        others.Remove(own);
        Queue<Definition> pending = new([own]);
        while (pending.TryDequeue(out Definition? table))
        {
            if (table.Engine == View && Final().IsMatch(table.Source))
                continue;
            if (MergingEngine().Match($"{table.Engine} {table.Source}") is { Success: true } engine)
                return engine.Value;
            others.FindAll(table.Reads).ForEach(pending.Enqueue);
            others.RemoveAll(table.Reads);
        }
        return null;
    }

    private List<Definition> Tables(string condition) =>
        [
            .. Ask(
                    $"SELECT database, name, engine, engine_full, create_table_query FROM system.tables WHERE {condition}"
                )
                .Select(row => new Definition(row[0], row[1], row[2], SourceOf(row[2], row[3], row[4]))),
        ];

    // A materialized view keeps its rows in an engine or a table that stands before its query.
    private static string SourceOf(string engine, string engineWithArguments, string creation) =>
        engine switch
        {
            View => creation,
            "MaterializedView" => creation.Split(" AS SELECT ")[0],
            _ => engineWithArguments,
        };

    private List<string[]> Ask(string sql)
    {
        try
        {
            return server.Run(sql).Rows().ConvertAll(row => Array.ConvertAll(row, cell => (string)cell));
        }
        catch (LinkfitException)
        {
            return [];
        }
    }

    [GeneratedRegex("(Replacing|(Versioned)?Collapsing|Summing|Aggregating|Coalescing)MergeTree")]
    private static partial Regex MergingEngine();

    [GeneratedRegex(@"\bFINAL\b")]
    private static partial Regex Final();

    [GeneratedRegex(@"^Merge\(.*'(?<pattern>[^']*)'\)")]
    private static partial Regex MergedTables();

    /// <summary>A table, with the part of its definition that says where its rows come from.</summary>
    private sealed record Definition(string Database, string Name, string Engine, string Source)
    {
        public bool Reads(Definition other)
        {
            if (!Forwarding.Contains(Engine) || (other.Database != Database && !Mentions(other.Database)))
                return false;
            return MergedTables().Match(Source) is { Success: true } merge
                ? Matches(other.Name, merge.Groups["pattern"].Value)
                : Mentions(other.Name);
        }

        // A pattern that only the server understands is taken to match.
        private static bool Matches(string name, string quotedPattern)
        {
            try
            {
                return Regex.IsMatch(
                    name,
                    quotedPattern.Replace(@"\\", @"\", StringComparison.Ordinal),
                    RegexOptions.NonBacktracking
                );
            }
            catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
            {
                return true;
            }
        }

        private bool Mentions(string name) => Regex.IsMatch(Source, $@"(?<!\w){Regex.Escape(name)}(?!\w)");
    }
}
