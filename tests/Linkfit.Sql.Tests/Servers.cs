namespace Linkfit.Sql.Tests;

/// <summary>Runs only when the servers of tools/clickhouse are up, which LINKFIT_SHARDS=1 says.</summary>
internal sealed class ShardFactAttribute : FactAttribute
{
    public ShardFactAttribute() =>
        Skip =
            Environment.GetEnvironmentVariable("LINKFIT_SHARDS") == "1"
                ? null
                : "Start tools/clickhouse and set LINKFIT_SHARDS=1.";
}

/// <summary>The servers of tools/clickhouse: two shards, and a current version on its own.</summary>
internal static class Servers
{
    public const int Current = 3;

    public static readonly string Url = UrlOf(1);

    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { UseProxy = false, PooledConnectionLifetime = TimeSpan.Zero }
    );

    public static string UrlOf(int server) => $"http://linkfit:test-password@127.0.0.1:1812{server}";

    public static SqlSource OnShards(string name, Table rows)
    {
        int half = rows.RowCount / 2;
        On(1, $"{name}_part", rows.Rows(Enumerable.Range(0, half)));
        On(2, $"{name}_part", rows.Rows(Enumerable.Range(half, rows.RowCount - half)));
        Create(1, name, $"AS {name}_part ENGINE = Distributed(shards, default, {name}_part)");
        return SqlSource.ClickHouse(Url, name);
    }

    public static SqlSource On(int server, string name, Table rows)
    {
        IEnumerable<string> columns = rows.Columns.Select(c =>
            $"`{c.Name.Replace("\\", "\\\\").Replace("`", "\\`")}` " + TypeOf(c)
        );
        Create(server, name, $"({string.Join(", ", columns)}) ENGINE = Memory");
        Send(server, $"INSERT INTO {name} FORMAT CSV\n{EngineChecks.Csv(rows, "\\N")}");
        return SqlSource.ClickHouse(UrlOf(server), name);
    }

    public static void Create(int server, string name, string definition)
    {
        Send(server, $"DROP TABLE IF EXISTS {name}");
        Send(server, $"CREATE TABLE {name} {definition}");
    }

    public static string Send(int server, string sql)
    {
        using HttpResponseMessage response = Http.Send(
            new(HttpMethod.Post, $"http://127.0.0.1:1812{server}/?user=linkfit&password=test-password")
            {
                Content = new StringContent(sql),
            }
        );
        string body = new StreamReader(response.Content.ReadAsStream()).ReadToEnd();
        Assert.True(response.IsSuccessStatusCode, body);
        return body.Trim();
    }

    private static string TypeOf(Column column) =>
        column switch
        {
            { Kind: ColumnKind.Text } => column.Name == EngineChecks.OddName ? "Nullable(String)" : "String",
            { Name: "count" } => "UInt16",
            _ => "Nullable(Float64)",
        };
}
