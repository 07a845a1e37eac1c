using static Linkfit.Sql.Tests.Servers;

namespace Linkfit.Sql.Tests;

/// <summary>The tables that people have, on Debian's server and on a current one.</summary>
[Collection(nameof(Servers))]
public sealed class ClickHouseTableTests
{
    private static readonly int[] BothVersions = [1, Current];

    [ShardFact]
    public void Fits_on_a_current_server_match_those_in_memory()
    {
        SqlSource source = On(Current, "sim", EngineChecks.Rows);

        EngineChecks.MatchMemory(source);
        EngineChecks.RefuseByName(source);
        ManyFactors.MatchMemory(rows => On(Current, "many", rows));
    }

    [ShardFact]
    public void Forty_numbers_match_memory() => Assert.All(BothVersions, server =>
        {
            Table rows = ManyFactors.Rows(400, ManyFactors.Numbers);
            string formula = $"count ~ {ManyFactors.SumOfNumbers(ManyFactors.Numbers)}";

            EngineChecks.Same(
                Glm.Fit<Poisson>(rows, formula),
                Glm.Fit<Poisson>(On(server, "forty", rows), formula),
                rows
            );
        });

    // The means are 2 and 6 where x is 0 and 1.
    [ShardFact]
    public void Computed_columns_are_read_when_they_are_named() => Assert.All(BothVersions, server =>
        {
            Create(
                server,
                "computed",
                "(x Float64, n UInt8, twice MATERIALIZED 2 * x, y ALIAS n + 1) ENGINE = MergeTree ORDER BY x"
            );
            Send(server, "INSERT INTO computed (x, n) VALUES (0, 0), (0, 2), (1, 4), (1, 6)");
            var source = SqlSource.ClickHouse(UrlOf(server), "computed");

            Close([Math.Log(2), Math.Log(3) / 2], Glm.Fit<Poisson>(source, "y ~ twice").Estimates(), 1e-10);
            Close([0, Math.Log(5)], Glm.Fit<Poisson>(source, "n ~ .").Estimates(), 1e-10);
        });

    [ShardFact]
    public void A_simple_aggregate_is_read_as_its_value()
    {
        Create(
            Current,
            "totals",
            "(id UInt8, g SimpleAggregateFunction(any, LowCardinality(String)), y SimpleAggregateFunction(sum, UInt64)) "
                + "ENGINE = AggregatingMergeTree ORDER BY id"
        );
        Send(Current, "INSERT INTO totals VALUES (1, 'a', 1), (2, 'a', 3), (3, 'b', 2), (4, 'b', 7)");
        Send(Current, "INSERT INTO totals VALUES (3, 'b', 3)");

        GlmFit fit = Glm.Fit<Poisson>(SqlSource.ClickHouse(UrlOf(Current), "totals", final: true), "y ~ g");

        Close([Math.Log(2), Math.Log(3)], fit.Estimates(), 1e-10);
    }

    [ShardFact]
    public void A_table_may_follow_the_name_of_its_database() => Assert.All(BothVersions, server =>
        {
            Send(server, "CREATE DATABASE IF NOT EXISTS other");
            Create(server, "other.counts", "(y UInt8, z ALIAS 2 * y) ENGINE = Memory");
            Send(server, "INSERT INTO other.counts VALUES (1), (5)");

            Close(
                [Math.Log(6)],
                Glm.Fit<Poisson>(SqlSource.ClickHouse(UrlOf(server), "other.counts"), "z ~ 1").Estimates(),
                1e-10
            );
        });

    [ShardFact]
    public void Superseded_rows_draw_a_warning_unless_the_table_is_read_with_final() =>
        Assert.All(BothVersions, server =>
        {
            LoadVersions(server);

            AssertOnlyFinalIsTrusted(UrlOf(server), "versions");
        });

    [ShardFact]
    public void So_do_those_behind_a_distributed_table()
    {
        LoadVersions(1);
        LoadVersions(2);
        Create(1, "all_versions", "AS versions ENGINE = Distributed(shards, default, versions)");

        AssertOnlyFinalIsTrusted(Url, "all_versions");
    }

    [ShardFact]
    public void So_do_those_behind_a_merge_table_or_a_view()
    {
        string url = UrlOf(Current);
        LoadVersions(Current);
        Create(Current, "merged", "AS versions ENGINE = Merge(default, '^vers.ons$')");
        Send(Current, "CREATE OR REPLACE VIEW seen AS SELECT * FROM merged");
        Send(Current, "CREATE OR REPLACE VIEW settled AS SELECT * FROM versions FINAL");
        Send(Current, "DROP TABLE IF EXISTS kept");
        Send(
            Current,
            "CREATE MATERIALIZED VIEW kept ENGINE = ReplacingMergeTree ORDER BY id POPULATE AS SELECT * FROM settled"
        );

        AssertOnlyFinalIsTrusted(url, "merged");
        AssertOnlyFinalIsTrusted(url, "kept");
        Assert.Contains(
            "in the view",
            Assert.Single(Glm.Fit<Poisson>(SqlSource.ClickHouse(url, "seen", final: true), "y ~ 1").Warnings).Message
        );
        Assert.Empty(Glm.Fit<Poisson>(SqlSource.ClickHouse(url, "settled"), "y ~ 1").Warnings);
    }

    private static void LoadVersions(int server)
    {
        Create(server, "versions", "(id UInt8, y UInt8) ENGINE = ReplacingMergeTree ORDER BY id");
        Send(server, "INSERT INTO versions VALUES (1, 100), (2, 5)");
        Send(server, "INSERT INTO versions VALUES (1, 1)");
    }

    private static void AssertOnlyFinalIsTrusted(string url, string table)
    {
        GlmFit plain = Glm.Fit<Poisson>(SqlSource.ClickHouse(url, table), "y ~ 1");
        GlmFit final = Glm.Fit<Poisson>(SqlSource.ClickHouse(url, table, final: true), "y ~ 1");

        Assert.Contains(plain.Warnings, warning => warning.Message.Contains("ReplacingMergeTree"));
        Assert.DoesNotContain(final.Warnings, warning => warning.Message.Contains("FINAL"));
        Close([Math.Log(3)], final.Estimates(), 1e-10);
    }
}
