using DuckDB.NET.Data;

namespace Linkfit.Sql.Tests;

public sealed class DuckDbTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly string csv;

    public DuckDbTests() =>
        csv = folder.Write(
            "it's.csv",
            string.Join(',', EngineChecks.Rows.Columns.Select(c => EngineChecks.Quoted(c.Name)))
                + "\n"
                + EngineChecks.Csv(EngineChecks.Rows, "NA")
        );

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Fits_of_a_CSV_file_match_those_in_memory() => EngineChecks.MatchMemory(SqlSource.DuckDbFiles(csv));

    [Fact]
    public void What_the_engine_cannot_do_is_named() => EngineChecks.RefuseByName(SqlSource.DuckDbFiles(csv));

    [Fact]
    public void Formulas_that_cancel_in_the_engine_draw_a_warning()
    {
        var source = SqlSource.DuckDbFiles(folder.Write("counts.csv", "x,y\n0,2\n0,3\n1,5\n1,9"));

        GlmFit cancelling = Glm.Fit(new BoxCox(1e-12), source, "y ~ x");

        Assert.Contains("cancel", Warned(cancelling.Warnings, WarningCode.Accuracy).Message);
        Assert.Empty(Glm.Fit(new BoxCox(0.5), source, "y ~ x").Warnings);
    }

    [Fact]
    public void A_glob_of_Parquet_files_is_warm_started_and_its_fit_saves()
    {
        Execute(
            ":memory:",
            $"COPY (SELECT * FROM read_csv('{Reference.File("sim.csv")}', types = {{'h': 'VARCHAR'}}), "
                + $"range(2600) r(copy) WHERE copy % 2 = 0) TO '{folder.File("a.parquet")}'"
        );
        System.IO.File.Copy(folder.File("a.parquet"), folder.File("b.parquet"));
        const string Formula = "count ~ x + g + h + I(g == \"b\")";
        GlmFit fit = Glm.Fit<Poisson>(SqlSource.DuckDbFiles(folder.File("*.parquet")), Formula);
        fit.Save(folder.File("model.json"));
        EngineChecks.Same(
            Glm.Fit<Poisson>(Sim.With(Column.Of("n", Draws.Many(160, _ => 2600))), Formula, new() { Frequency = "n" }),
            SavedModels.Load<GlmFit>(folder.File("model.json")),
            Sim
        );
    }

    [Fact]
    public void Many_factors_match_memory() => ManyFactors.MatchMemory(rows => SqlSource.DuckDbFiles(Written(rows)));

    [Fact]
    public void A_large_table_of_many_factors_takes_one_scan_for_each_pass()
    {
        const string Formula = "count ~ a + b + c + d + x0";
        const int MaxOtherScans = 12;
        Table rows = ManyFactors.Rows(420_000, numbers: 1);

        GlmFit fit = Glm.Fit<Poisson>(SqlSource.DuckDbFiles(Written(rows)), Formula);

        EngineChecks.Same(Glm.Fit<Poisson>(rows, Formula), fit, rows.Rows(Enumerable.Range(0, 100)));
        Assert.InRange(fit.Scans!.Value, fit.Iterations + 1, fit.Iterations + MaxOtherScans);
        Assert.Contains($"{fit.Scans} scans", fit.Summary());
    }

    [Fact]
    public void First_rows_unlike_the_rest_do_not_mislead()
    {
        const int Count = 420_000;
        // Most of them are of the first rows alone. Going on from their estimate takes over a hundred.
        const int MaxScans = 40;
        Table rows = new([
            Column.Of("g", Enumerable.Range(0, Count).Select(i => i % 2 == 0 ? "a" : "b")),
            Column.Of("y", Draws.Many(Count, i => (1 + i % 7) * (i % 2 == 1 && i < 120_000 ? 1e-4 : 1))),
        ]);
        double MeanOf(int group) => rows["y"].Values().Where((_, i) => i % 2 == group).Average();

        GlmFit fit = Glm.Fit(Families.Get("gamma", "log"), SqlSource.DuckDbFiles(Written(rows)), "y ~ g");

        Close([Math.Log(MeanOf(0)), Math.Log(MeanOf(1) / MeanOf(0))], fit.Estimates(), 1e-9);
        Assert.InRange(fit.Scans!.Value, 1, MaxScans);
    }

    // Each count is √μ from its mean, so it adds 1 to the deviance, to within 1/(6μ) on average.
    [Fact]
    public void The_deviance_of_large_counts_keeps_its_digits()
    {
        Execute(
            folder.File("d.db"),
            "CREATE VIEW big AS SELECT 1e8 + 1e4 * (2 * (i % 2) - 1) AS y FROM range(300000) r(i)"
        );

        GlmFit fit = Glm.Fit<Poisson>(SqlSource.DuckDbTable(folder.File("d.db"), "big"), "y ~ 1");

        Close([300_000, 300_000], [fit.Deviance, fit.NullDeviance], 1e-6);
    }

    // Each of the few different terms is rounded alike every time that it is added, so the errors grow as the rows do.
    [Fact]
    public void The_null_model_of_fifty_million_rows_converges_despite_rounding()
    {
        const string Formula = "y ~ 1 + offset(shift)";
        Execute(
            folder.File("d.db"),
            "CREATE VIEW many AS SELECT i % 3 = 0 AS y, 0.7e0 * (i % 2) AS shift FROM range(51000000) r(i)"
        );
        Table once = new([Column.Of("y", [1.0, 0, 0, 1, 0, 0]), Column.Of("shift", [0, 0.7, 0, 0.7, 0, 0.7])]);

        // A line search that takes the rounding for a rise in the loss goes on and on.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));

        GlmFit fit = Glm.Fit<Binomial>(
            SqlSource.DuckDbTable(folder.File("d.db"), "many"),
            Formula,
            new() { CancellationToken = patience.Token }
        );

        Assert.True(fit.Converged);
        Close([8_500_000 * Glm.Fit<Binomial>(once, Formula).NullDeviance], [fit.NullDeviance], 1e-8);
    }

    [Fact]
    public void A_table_may_follow_its_schema_and_labels_ignore_a_collation()
    {
        Execute(
            folder.File("d.db"),
            "CREATE SCHEMA s; CREATE TABLE s.t (g VARCHAR COLLATE NOCASE, y INT); CREATE TABLE \"a.b\" AS SELECT 4 AS y; "
                + "INSERT INTO s.t VALUES ('a', 1), ('a', 3), ('B', 6), ('b', 8)"
        );
        var source = SqlSource.DuckDbTable(folder.File("d.db"), "s.t");

        GlmFit fit = Glm.Fit<Poisson>(source, "y ~ 0 + factor(g)");

        Assert.Equal(
            ["a 2", "B 6", "b 8"],
            fit.Coefficients.Select(c => $"{c.Name[^1]} {Math.Round(Math.Exp(c.Estimate), 8)}")
                .OrderBy(text => text[^1])
        );
        Close(
            [Math.Log(4)],
            Glm.Fit<Poisson>(SqlSource.DuckDbTable(folder.File("d.db"), "a.b"), "y ~ 1").Estimates(),
            1e-10
        );
    }

    [Fact]
    public void A_database_table_has_its_types_read_as_in_memory()
    {
        Execute(
            folder.File("d.db"),
            "CREATE TABLE \"my \"\"t\" AS SELECT i::DECIMAL(9, 2) / 4 AS y, DATE '1970-01-01' + (i * i)::INT AS "
                + "day, i % 3 = 0 AS flag, (i % 2)::UTINYINT AS small, [i] AS list FROM range(9) r(i)"
        );
        var source = SqlSource.DuckDbTable(folder.File("d.db"), "my \"t");
        Table same = Table.From(
            Enumerable
                .Range(0, 9)
                .Select(i => new
                {
                    y = i / 4m,
                    day = new DateOnly(1970, 1, 1).AddDays(i * i),
                    flag = i % 3 == 0,
                    small = i % 2,
                })
        );
        EngineChecks.Same(Glm.Fit<Gaussian>(same, "y ~ ."), Glm.Fit<Gaussian>(source, "y ~ . - list"), same);
        Refused(() => Glm.Fit<Gaussian>(source, "y ~ list"), "'list'", "type");
    }

    [Fact]
    public void A_typo_is_never_a_factor() =>
        Refused(
            () =>
                Glm.Fit<Gaussian>(SqlSource.DuckDbFiles(folder.Write("t.csv", "y,x\n1,2\n2,3.O\n3,4\n5,6\n")), "y ~ x"),
            "'3.O'"
        );

    [Fact]
    public void A_Parquet_file_that_changes_between_passes_is_an_error()
    {
        string path = Parquet("a.parquet", "SELECT i % 5 AS y, i / 10 AS x FROM range(50) r(i)");
        string changed = Parquet("b.parquet", "SELECT i % 5 AS y, i / 9 AS x FROM range(50) r(i)");
        var change = new ProgressSpy(_ => System.IO.File.Copy(changed, path, overwrite: true));

        Refused(
            () => Glm.Fit<Poisson>(SqlSource.DuckDbFiles(path), "y ~ x", new() { Progress = change }),
            "changed during the fit"
        );
    }

    [Fact]
    public void A_text_file_is_fitted_as_it_was_at_the_start()
    {
        var empty = new ProgressSpy(_ => System.IO.File.WriteAllText(csv, "count,x,g\n"));

        GlmFit fit = Glm.Fit<Poisson>(SqlSource.DuckDbFiles(csv), "count ~ x + g", new() { Progress = empty });

        Matches(R("families", "poisson log"), fit);
    }

    [Fact]
    public void Each_file_of_a_Parquet_glob_keeps_its_own_types_and_names()
    {
        Parquet(
            "x=1/a.parquet",
            "SELECT i::INT AS x, 2 * i AS y, TIME '00:00:01' AS t, 7 AS __index_level_0__ FROM range(3) r(i)"
        );
        Parquet(
            "x=2/b[1].parquet",
            "SELECT 2 * i + 1 AS y, (i + 0.5)::FLOAT AS x, TIME '00:00:03' AS t, [i] AS list FROM range(3) r(i)"
        );
        var source = SqlSource.DuckDbFiles(folder.File("*/*.parquet"));

        GlmFit fit = Glm.Fit<Gaussian>(source, "y ~ 0 + x");

        Close([2], fit.Estimates());
        Close([1.5, 0.5], Glm.Fit<Gaussian>(source, "y ~ t").Estimates());
        Assert.Equal(["(Intercept)", "x", "t"], Glm.Fit<Gaussian>(source, "y ~ .").Coefficients.Select(c => c.Name));
        Parquet("x=3/c.parquet", "SELECT 1 AS y, 'one' AS x");
        Refused(() => Glm.Fit<Gaussian>(source, "y ~ x"), "c.parquet", "Varchar");
        Refused(() => Glm.Fit<Gaussian>(source, "y ~ t"), "c.parquet has no column 't'");
    }

    [Fact]
    public void A_glob_of_text_files_is_one_table_with_its_folders_as_columns()
    {
        folder.Write("year=2023/x=9/a.csv", "y,x\n1,042\n3,042\n");
        folder.Write("year=2024/x=9/b.csv", "x;y\n42;6\nV10;9\n42;8\n");
        var source = SqlSource.DuckDbFiles(folder.File("*/*/*.csv"));

        Close([2, 5, 7], Glm.Fit<Gaussian>(source, "y ~ factor(x)").Estimates());
        Close([2, 23.0 / 3], Glm.Fit<Gaussian>(source, "y ~ 0 + factor(year)").Estimates());
        Refused(() => Glm.Fit<Gaussian>(source, "y ~ x"), "b.csv, row 2 (line 3), column 'x': 'V10'");
    }

    [Fact]
    public void Text_that_is_packed_with_Zstandard_is_read()
    {
        Execute(
            ":memory:",
            $"COPY (SELECT 2 * i AS y, i AS x, 'a \"b\", c' AS g FROM range(5) r(i)) TO '{folder.File("a.csv.zst")}'"
        );

        Close([2], Glm.Fit<Gaussian>(SqlSource.DuckDbFiles(folder.File("a.csv.zst")), "y ~ 0 + x").Estimates());
    }

    [Fact]
    public void A_typed_column_gets_the_same_accents_and_codes_for_missing()
    {
        const string Rows = "(1, 'Z\u00FCrich'), (3, 'Zu\u0308rich'), (7, 'Bern'), (-99, 'Bern'), (50, '?')";
        string path = Parquet("a.parquet", $"SELECT * FROM (VALUES {Rows}) v(y, g)");

        GlmFit fit = Glm.Fit<Gaussian>(SqlSource.DuckDbFiles(path, new() { Missing = ["-99", "?"] }), "y ~ g");

        Close([7, -5], fit.Estimates());
        Assert.Equal(2, fit.DroppedRows);
    }

    [Fact]
    public void Cancelling_stops_a_query_that_would_never_end()
    {
        Execute(folder.File("v.db"), "CREATE VIEW endless AS SELECT i % 5 AS y FROM range(1000000000000000) r(i)");
        using var source = new CancellationTokenSource(500);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Glm.Fit<Poisson>(
                SqlSource.DuckDbTable(folder.File("v.db"), "endless"),
                "y ~ 1",
                new() { CancellationToken = source.Token }
            )
        );
    }

    private string Written(Table rows) =>
        folder.Write(
            "rows.csv",
            string.Join(',', rows.Columns.Select(c => c.Name)) + "\n" + EngineChecks.Csv(rows, "NA")
        );

    private string Parquet(string name, string select)
    {
        string path = folder.Write(name, "");
        Execute(":memory:", $"COPY ({select}) TO '{path}' (FORMAT parquet)");
        return path;
    }

    private static void Execute(string database, string sql)
    {
        using var connection = new DuckDBConnection($"DataSource={database}");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }
}

[GlmFamily<Poisson>(Link.Custom)]
internal sealed partial class BoxCox(double lambda)
{
    double G(double theta) => (Math.Pow(theta, lambda) - 1) / lambda;

    double InverseG(double eta) => Math.Pow(1 + lambda * eta, 1 / lambda);
}
