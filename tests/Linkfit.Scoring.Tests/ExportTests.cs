using System.Data.Common;
using System.Globalization;
using DuckDB.NET.Data;
using Linkfit.Sql.Tests;

namespace Linkfit.ScoringTests;

public class ExportTests
{
    private const string Columns =
        "id INTEGER, age DOUBLE PRECISION, x DOUBLE PRECISION, exposure DOUBLE PRECISION, gappy DOUBLE PRECISION, year INTEGER, "
        + "dose DOUBLE PRECISION, urban BOOLEAN, start DATE, region TEXT, birthplace TEXT, fuel TEXT, odd TEXT, firm TEXT";

    [Theory]
    [MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Exported_CSharp_agrees_with_Predict_without_the_library(string name)
    {
        ModelFit fit = Models.Named(name);
        Project project = Project.WithoutLibrary(fit.ToCSharp("Pricing.Model"));

        Predicted.Agrees<ArgumentException>(fit, record => project.Score(fit, record));
    }

    [Theory]
    [MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Exported_SQL_agrees_with_Predict_in_DuckDB(string name)
    {
        using var folder = new TemporaryFolder();
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        Query(
                $"CREATE TABLE fresh ({Columns}); COPY fresh FROM '{folder.Write("fresh.csv", FreshAsCsv())}' (HEADER false, NULL 'NA')"
            )
            .Dispose();

        Agrees(Models.Named(name), Query);

        DbDataReader Query(string sql)
        {
            using DbCommand command = connection.CreateCommand();
            command.CommandText = sql;
            return command.ExecuteReader();
        }
    }

    [Fact]
    public void Random_formulas_agree_with_Predict_in_CSharp() => Assert.All(RandomFormulas.Fits(), fit =>
        {
            Project project = Project.WithoutLibrary(fit.ToCSharp());
            Predicted.Agrees<ArgumentException>(fit, record => project.Score(fit, record));
        });

    [PostgresFact]
    public void Exported_SQL_agrees_with_Predict_in_PostgreSQL()
    {
        using var server = new Postgres();
        server.Load("fresh", Columns, FreshAsCsv());

        Assert.All((IEnumerable<string>)Models.Names, name => Agrees(Models.Named(name), server.Query));
        Assert.All(RandomFormulas.Fits(), fit => Agrees(fit, server.Query));
    }

    [Fact]
    public void A_name_stays_a_name_and_an_unseen_level_stops_the_query_with_its_cause()
    {
        const string Name = "a\"); DROP TABLE t; --";
        var data = new Table(Column.Of("y", [1.0, 2, 5, 7]), Column.Of(Name, ["p", "p", "q", "q"]));
        string sql = Glm.Fit<Gaussian>(data, "y ~ .").ToSql();
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();

        Close(6, (double)Score("q")!, 1e-12);
        Assert.Contains(
            "is 'r', a level that the model was not fitted to",
            Assert.ThrowsAny<DbException>(() => Score("r")).Message,
            StringComparison.Ordinal
        );

        object? Score(string level)
        {
            using DbCommand command = connection.CreateCommand();
            command.CommandText =
                $"SELECT {sql} FROM (VALUES ('p'), ('{level}')) AS t (\"a\"\"); DROP TABLE t; --\") ORDER BY 1 DESC";
            return command.ExecuteScalar();
        }
    }

    [Fact]
    public void A_single_precision_level_is_quoted_as_the_double_that_matched_none()
    {
        string sql = Glm.Fit<Gaussian>(Table.Parse("y,k\n1,0.5\n2,0.5\n4,1.1\n6,1.1"), "y ~ factor(k)").ToSql();
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"SELECT {sql} FROM (VALUES (CAST(1.1 AS REAL))) AS t (k)";

        string message = Assert.ThrowsAny<DbException>(command.ExecuteScalar).Message;

        Assert.Contains("k is '1.100000023841858'", message, StringComparison.Ordinal);
    }

    [Fact]
    public void What_cannot_be_exported_is_said()
    {
        GlmFit pareto = Glm.Fit(new Pareto(0.5), Models.Data, "I(0.5 + amount/9) ~ x");

        Refused(() => pareto.ToSql(), "only the library can compute it", "SQL can give eta");
        Refused(
            () => Glm.Fit<Gaussian>(Table.Parse("y,D,d\n1,0,1\n2,1,1\n4,1,0\n3,2,5"), "y ~ D + d").ToSql(),
            "D, d",
            "DuckDB"
        );
        Refused(() => pareto.ToSql("median"), "no quantity 'median'", "mean, eta");
        Refused(() => pareto.ToCSharp("my model"), "cannot name a C# class");
        Assert.Null(Project.WithoutLibrary(pareto.ToCSharp()).Model.GetMethod("Mean"));
    }

    private static string FreshAsCsv()
    {
        return string.Concat(
            Policy.Fresh.Select(
                (p, id) =>
                    Line(
                        id,
                        p.Age,
                        p.X,
                        p.Exposure,
                        p.Gappy,
                        p.Year,
                        p.Dose,
                        p.Urban,
                        p.Start,
                        p.Region,
                        p.Birthplace,
                        p.Fuel,
                        p.Odd,
                        p.Firm
                    )
            )
        );

        static string Line(params object?[] cells) => string.Join(',', cells.Select(Cell)) + "\n";

        static string? Cell(object? cell) =>
            cell switch
            {
                null => "NA",
                string text => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
                DateTime day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
            };
    }

    // One query scores all the records that Predict does, and each of the others must stop a query of its own.
    private static void Agrees(ModelFit fit, Func<string, DbDataReader> query)
    {
        string list =
            fit is CategoricalFit ? fit.ToSql() : string.Join(", ", Predicted.QuantitiesOf(fit).Select(fit.ToSql));
        double[]?[] expected = Array.ConvertAll(Policy.Fresh, record => Predicted.For(fit, record));
        ILookup<bool, int> isRefused = Enumerable.Range(0, expected.Length).ToLookup(id => expected[id] is null);

        Assert.All(isRefused[false].Zip(Score(isRefused[false]), (id, row) => (id, row)), pair =>
            Predicted.Same(expected[pair.id]!, pair.row)
        );
        Assert.All(isRefused[true], id => Assert.ThrowsAny<DbException>(() => Score([id])));

        List<double[]> Score(IEnumerable<int> ids)
        {
            using DbDataReader reader = query(
                $"SELECT {list} FROM fresh WHERE id IN ({string.Join(", ", ids)}) ORDER BY id"
            );
            List<double[]> rows = [];
            while (reader.Read())
                rows.Add(Draws.Many(reader.FieldCount, k => reader.IsDBNull(k) ? double.NaN : reader.GetDouble(k)));
            Assert.Equal(ids.Count(), rows.Count);
            return rows;
        }
    }
}
