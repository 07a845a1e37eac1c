using DuckDB.NET.Data;

namespace Linkfit.Formats.Tests;

public sealed class StreamTests : IDisposable
{
    private const string Formula = "y ~ x + g + day + flag + year";

    // The labels change dictionary from one group of rows to the next, and the first groups have no x.
    private const string Rows = """
        SELECT CASE WHEN i > 9000 AND i % 13 <> 0 THEN sin(i) END AS x, CASE WHEN i % 29 <> 0 THEN 'g' || (i // 7000 + i % 3) END AS g,
            DATE '2020-01-01' + (i % 400)::INTEGER AS day, i % 4 = 0 AS flag, (2020 + i // 20000)::INTEGER AS year,
            (sin(i) + cos(3 * i))::DECIMAL(9, 3) AS y, [i] AS list
        FROM range(50000) AS t(i)
        """;

    private static readonly StreamOptions Small = new() { MemoryBudget = 1 << 20 };

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_Parquet_file_a_glob_of_folders_and_a_pipe_give_the_fit_and_predictions_of_memory()
    {
        Copy("whole.parquet", "ROW_GROUP_SIZE 4096");
        Copy("parts", "FORMAT parquet, PARTITION_BY (year)");
        Table table = TableFiles.Read(folder.File("whole.parquet"));
        GlmFit memory = Glm.Fit<Gaussian>(table, Formula);
        using FileStream bytes = System.IO.File.OpenRead(folder.File("whole.parquet"));
        using StreamSource file = TableFiles.OpenStream(folder.File("whole.parquet"), options: Small);
        using StreamSource glob = TableFiles.OpenStream(folder.File("parts/**/*.parquet"), options: Small);
        using StreamSource pipe = TableFiles.OpenStream(bytes, options: Small);

        Assert.All([file, glob, pipe], rows =>
        {
            GlmFit fit = Glm.Fit<Gaussian>(rows, Formula);
            Assert.Equal(memory.Coefficients.Select(c => c.Name), fit.Coefficients.Select(c => c.Name));
            Assert.Equal((memory.Observations, memory.DroppedRows), (fit.Observations, fit.DroppedRows));
            Close([.. memory.Estimates(), .. memory.Errors()], [.. fit.Estimates(), .. fit.Errors()], 1e-8);
            Refused(() => Glm.Fit<Gaussian>(rows, "y ~ list"), "list");
        });
        const string Complete = "y ~ day + flag + year";
        Close(
            Glm.Fit<Gaussian>(table, Complete).Predict(table).Mean,
            file.Batches().SelectMany(batch => Glm.Fit<Gaussian>(table, Complete).Predict(batch).Mean),
            1e-12
        );
    }

    [Fact]
    public void A_damaged_file_and_a_glob_without_files_are_named()
    {
        Copy("a.parquet", "FORMAT parquet");
        System.IO.File.WriteAllBytes(
            folder.File("b.parquet"),
            System.IO.File.ReadAllBytes(folder.File("a.parquet"))[..5000]
        );
        using StreamSource rows = TableFiles.OpenStream(folder.File("*.parquet"));

        Refused(() => Glm.Fit<Gaussian>(rows, Formula), "b.parquet", "cannot be read as Parquet");
        Refused(() => TableFiles.OpenStream(folder.File("*.csv")), "no such file");
    }

    private void Copy(string name, string options)
    {
        using var database = new DuckDBConnection("DataSource=:memory:");
        database.Open();
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = $"COPY ({Rows}) TO '{folder.File(name)}' ({options})";
        command.ExecuteNonQuery();
    }
}
