using System.Data.Common;

namespace Linkfit.Sql.Tests;

public class PostgresTests
{
    private static readonly StreamOptions Small = new() { MemoryBudget = 1 << 20 };

    [PostgresFact]
    public void A_query_is_read_once_and_gives_Rs_fits_and_covariances()
    {
        using var server = new Postgres();
        string[] names = ["x", "g", "h", "w", "exposure", "set", "count", "spread", "amount"];
        server.Load(
            "sim",
            "x numeric, g text, h varchar(3), w real, exposure double precision, set bigint, count integer, "
                + "spread smallint, amount numeric(9, 4)",
            EngineChecks.Csv(new(names.Select(name => Sim[name])), "NA")
        );
        using DbDataReader reader = server.Query("SELECT * FROM sim");
        using var rows = StreamSource.OfReader(reader, Small);

        GlmFit rates = Glm.Fit<Poisson>(rows, "count ~ x * h + g + offset(log(exposure))");
        Close(R("rates").Numbers("covariance"), rates.CovarianceMatrix().Cast<double>());
        Close(R("rates").Numbers("clustered"), rates.WithClusters("set").CovarianceMatrix().Cast<double>());
        Matches(R("size"), Glm.Fit<NegativeBinomial>(rows, "spread ~ x + g"));
        Close(
            R("costs").Numbers("covariance"),
            Glm.Fit<Gamma>(rows, "amount ~ x * h + g", new() { Weights = "w" }).CovarianceMatrix().Cast<double>()
        );
    }

    [PostgresFact]
    public void Many_pages_of_nulls_dates_and_booleans_match_memory_and_the_servers_own_regression()
    {
        const string Rows = """
            SELECT CASE WHEN i > 3000 AND i % 17 <> 0 THEN sin(i) END AS x, date '2020-01-01' + i % 700 AS day, i % 3 = 0 AS flag,
                CASE WHEN i > 49990 THEN 'late' ELSE 'r' || i % 5 END AS region, 2 * sin(i) + cos(7.0 * i) AS y,
                ARRAY[i] AS list, '{"a": 1}'::jsonb AS document, interval '1 month' AS gap, md5(i::text) AS id
            FROM generate_series(1, 50000) AS i
            """;
        const string Formula = "y ~ ns(x, 3) + day + flag + region";
        using var server = new Postgres();
        Table table;
        using (DbDataReader reader = server.Query($"SELECT x, day, flag, region, y FROM ({Rows}) AS t"))
            table = Table.From(reader);

        GlmFit line;
        using (DbDataReader reader = server.Query(Rows))
        {
            using var rows = StreamSource.OfReader(reader, Small);
            EngineChecks.Same(Glm.Fit<Gaussian>(table, Formula), Glm.Fit<Gaussian>(rows, Formula), table);
            line = Glm.Fit<Gaussian>(rows, "y ~ x");
            Refused(() => Glm.Fit<Gaussian>(rows, "y ~ gap"), "'gap' was not kept", "months");
            Refused(() => line.WithClusters("id"), "'id' was not kept", "budget");
        }

        using DbDataReader own = server.Query($"SELECT regr_intercept(y, x), regr_slope(y, x) FROM ({Rows}) AS t");
        Assert.True(own.Read());
        Close([own.GetDouble(0), own.GetDouble(1)], line.Estimates(), 1e-9);
    }

    [PostgresFact]
    public void A_query_that_fails_midway_gives_no_fit_of_its_first_rows()
    {
        using var server = new Postgres();
        using DbDataReader reader = server.Query(
            "SELECT i AS x, 1 / (40000 - i) AS y FROM generate_series(1, 50000) AS i"
        );
        using var rows = StreamSource.OfReader(reader, Small);

        Assert.ThrowsAny<DbException>(() => Glm.Fit<Gaussian>(rows, "y ~ x"));
        Refused(() => Glm.Fit<Gaussian>(rows, "y ~ x"), "only once");
    }

    [PostgresFact]
    public void A_value_that_the_driver_cannot_give_is_named_with_the_way_out() =>
        Assert.All(["(i / 7.0) * (i / 3.0)", "ARRAY[i]"], value =>
        {
            using var server = new Postgres();
            using DbDataReader reader = server.Query($"SELECT i AS y, {value} AS x FROM generate_series(1, 50) AS i");
            using var rows = StreamSource.OfReader(reader);

            Refused(() => Glm.Fit<Gaussian>(rows, "y ~ x"), "'x' cannot be read", "Cast it");
        });
}
