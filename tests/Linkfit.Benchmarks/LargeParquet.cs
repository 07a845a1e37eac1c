using DuckDB.NET.Data;

namespace Linkfit.Benchmarks;

/// <summary>Fifty million simulated policies, for the streamed fit and the one inside DuckDB.</summary>
internal static class LargeParquet
{
    public static void Write(Suite suite)
    {
        string path = Path.Combine(suite.DataFolder, "policies.parquet");
        if (File.Exists(path))
            return;
        using var database = new DuckDBConnection("DataSource=:memory:");
        database.Open();
        using DuckDBCommand command = database.CreateCommand();

        // A count of k or more has the chance (m / (1 + m))^k, so its mean is m. The true slopes are 0.3, -0.2, 0.1, 0
        // and 0.05.
        command.CommandText = $"""
            COPY (SELECT x0, x1, x2, x3, x4, 'r' || r AS region, 'v' || v AS vehicle, exposure,
                floor(-ln(1 - {Uniform(
                8
            )}) / ln(1 + 1 / (exposure * exp(-1 + 0.3 * x0 - 0.2 * x1 + 0.1 * x2 + 0.05 * x4 + 0.02 * r - 0.05 * v))))::INTEGER AS claims
            FROM (SELECT i, {string.Join(", ", Enumerable.Range(0, 5).Select(k => $"round({Uniform(k)}, 4) AS x{k}"))},
                floor(20 * {Uniform(5)})::INTEGER AS r, floor(8 * {Uniform(6)})::INTEGER AS v, round(0.1 + {Uniform(
                7
            )}, 2) AS exposure FROM range(50000000) AS t(i)))
            TO '{path.Replace("'", "''", StringComparison.Ordinal)}'
            """;
        command.ExecuteNonQuery();

        static string Uniform(int stream) => $"((hash(9 * i + {stream}) >> 11) / 9007199254740992.0)";
    }
}
