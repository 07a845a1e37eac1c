using Npgsql;

namespace Linkfit.Sql.Tests;

internal sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() =>
        Skip =
            Environment.GetEnvironmentVariable("LINKFIT_POSTGRES") == "1"
                ? null
                : "Start tools/postgres and set LINKFIT_POSTGRES=1.";
}

/// <summary>A session on the test server, whose tables end with it.</summary>
internal sealed class Postgres : IDisposable
{
    private readonly NpgsqlConnection connection = new(
        "Host=127.0.0.1;Port=15432;Username=linkfit;Password=test-password;Database=postgres;Pooling=false"
    );

    public Postgres() => connection.Open();

    public void Load(string name, string columns, string csv)
    {
        Query($"CREATE TEMPORARY TABLE {name} ({columns})").Dispose();
        using TextWriter rows = connection.BeginTextImport($"COPY {name} FROM STDIN (FORMAT csv, NULL 'NA')");
        rows.Write(csv);
    }

    public NpgsqlDataReader Query(string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteReader();
    }

    public void Dispose() => connection.Dispose();
}
