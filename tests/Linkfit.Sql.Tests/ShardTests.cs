using System.Diagnostics;
using static Linkfit.Sql.Tests.Servers;

namespace Linkfit.Sql.Tests;

[Collection(nameof(Servers))]
public sealed class ShardTests
{
    [ShardFact]
    public void Fits_on_two_shards_match_those_in_memory_and_send_only_selects_that_the_shards_aggregate()
    {
        SqlSource source = Load();
        string since = Send(1, "SELECT toUInt32(now())");
        EngineChecks.MatchMemory(source);
        Send(2, "SYSTEM FLUSH LOGS");
        string shardQueries =
            $"FROM system.query_log WHERE type = 2 AND NOT is_initial_query AND toUInt32(event_time) >= {since}";
        Assert.InRange(int.Parse(Send(2, $"SELECT max(result_rows) {shardQueries}"), null), 1, 100);
        Assert.Equal("", Send(2, $"SELECT query {shardQueries} AND NOT match(query, '^(WITH|SELECT) ')"));
    }

    [ShardFact]
    public void Many_factors_match_memory() => ManyFactors.MatchMemory(rows => OnShards("many", rows));

    [ShardFact]
    public void A_user_who_may_change_no_setting_can_fit()
    {
        Load();
        EngineChecks.MatchMemory(SqlSource.ClickHouse(Url.Replace("linkfit:", "reader:"), "sim"));
    }

    [ShardFact]
    public void What_the_engine_cannot_do_is_named() => EngineChecks.RefuseByName(Load());

    [ShardFact]
    public void A_shard_that_dies_in_mid_fit_is_an_error()
    {
        SqlSource source = Load();
        try
        {
            Assert.Equal(
                ErrorKind.Engine,
                Refused(
                    () =>
                        Glm.Fit<Poisson>(
                            source,
                            "count ~ x + g",
                            new() { Progress = new ProgressSpy(_ => Shard("stop")) }
                        ),
                    "tried 3 times"
                ).Kind
            );
        }
        finally
        {
            Shard("start");
        }
    }

    [ShardFact]
    public void A_table_that_grows_between_passes_is_an_error() =>
        Refused(
            () =>
                Glm.Fit<Poisson>(
                    Load(),
                    "count ~ x",
                    new()
                    {
                        Progress = new ProgressSpy(_ =>
                            Send(
                                2,
                                $"INSERT INTO sim_part FORMAT CSV\n{EngineChecks.Csv(EngineChecks.Rows.Rows([1]), "\\N")}"
                            )
                        ),
                    }
                ),
            "160 rows at first, then 161"
        );

    [ShardFact]
    public void Cancelling_stops_the_query_on_the_server()
    {
        Send(1, "CREATE VIEW IF NOT EXISTS endless AS SELECT number % 5 AS y FROM numbers(1000000000000000)");
        using var source = new CancellationTokenSource(1000);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Glm.Fit<Poisson>(SqlSource.ClickHouse(Url, "endless"), "y ~ 1", new() { CancellationToken = source.Token })
        );
        Assert.True(
            SpinWait.SpinUntil(
                () => Send(1, "SELECT query_id FROM system.processes WHERE query_id LIKE 'linkfit-%'") == "",
                20_000
            )
        );
    }

    [ShardFact]
    public void A_wrong_password_is_refused_without_being_shown() =>
        Assert.DoesNotContain(
            "hunter2",
            Refused(
                    () =>
                        Glm.Fit<Poisson>(
                            SqlSource.ClickHouse(Url.Replace("test-password", "hunter2"), "sim"),
                            "count ~ x"
                        ),
                    "HTTP 4"
                )
                .ToString()
        );

    private static SqlSource Load() => OnShards("sim", EngineChecks.Rows);

    private static void Shard(string verb)
    {
        using Process script = Process.Start(Path.Combine(Root, "tools", "clickhouse"), [verb, "2"]);
        script.WaitForExit();
        Assert.Equal(0, script.ExitCode);
    }
}
