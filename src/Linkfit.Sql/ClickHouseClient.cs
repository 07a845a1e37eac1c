using System.Net;
using System.Text;

namespace Linkfit.Sql;

/// <summary>ClickHouse's HTTP interface, with a few more tries after a fault that may pass.</summary>
internal sealed class ClickHouseClient(ClickHouseAddress address, CancellationToken cancellation) : IDisposable
{
    /// <summary>Enough to outlast a dropped connection, and few enough that a dead server is soon reported.</summary>
    private const int Attempts = 3;

    /// <summary>The pause after the first failed attempt. Each later pause is this much longer.</summary>
    private const int PauseMilliseconds = 500;

    /// <summary>Only connecting is timed, since a scan may take hours.</summary>
    private const int ConnectSeconds = 10;

    /// <summary>How long a caller who has cancelled is kept waiting while the server is told to stop.</summary>
    private const int StopSeconds = 5;

    /// <summary>
    /// How many of a broken result's last characters are shown, when it holds no error of the server's.
    /// </summary>
    private const int ShownTailLength = 200;

    private const string Settings =
        // A dead shard must be an error.
        "&skip_unavailable_shards=0"
        // Cancelling relies on this.
        + "&replace_running_query=1"
        + "&output_format_json_quote_64bit_integers=0"
        + "&output_format_json_quote_denormals=1"
        // Each row of a block becomes many entries, and a larger block would take fresh memory for them each time.
        + "&max_block_size=16384"
        // A model of thousands of levels, or a long formula of a family, passes the usual limits.
        + "&max_query_size=100000000"
        + "&max_ast_elements=10000000"
        + "&max_expanded_ast_elements=100000000";

    private readonly HttpClient http = NewClient();

    // A user who is read-only already may not say so, and one with readonly=1 may send no setting at all.
    private readonly Queue<string> settings = new(["&readonly=2" + Settings, Settings, ""]);

    /// <summary>False once the server has refused them.</summary>
    public bool SendsSettings => settings.Peek().Length > 0;

    public void Dispose() => http.Dispose();

    private static LinkfitException Fault(string message) =>
        Connection.Fault(ClickHouseDialect.Instance, message, cause: null);

    private static bool RefusesSettings(Reply reply) =>
        reply.Fault.Contains("Code: 164", StringComparison.Ordinal)
        || reply.Fault.Contains("Code: 452", StringComparison.Ordinal);

    private static HttpClient NewClient()
    {
        var handler = new SocketsHttpHandler
        {
            // A redirect would carry the credentials to another server.
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(ConnectSeconds),
        };
        return new(handler) { Timeout = Timeout.InfiniteTimeSpan };
    }

    public ClickHouseResult Run(string sql)
    {
        for (int attempt = 1; ; attempt++)
        {
            Reply reply = SendUnlessCancelled(sql);
            while (RefusesSettings(reply) && SendsSettings)
            {
                settings.Dequeue();
                reply = SendUnlessCancelled(sql);
            }
            if (reply.Result is { } result)
                return result;
            if (!reply.IsTransient)
                throw Fault(address.Redact(reply.Fault));
            if (attempt == Attempts)
                throw Fault($"{address.Redact(reply.Fault)} (tried {Attempts} times)");

            cancellation.WaitHandle.WaitOne(PauseMilliseconds * attempt);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private Reply SendUnlessCancelled(string sql)
    {
        string queryId = $"linkfit-{Guid.NewGuid():N}";
        try
        {
            return Send(sql, queryId, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Stop(queryId);
            throw;
        }
    }

    // A query with the same id replaces the running one. That is still a SELECT, but needs a setting.
    private void Stop(string queryId)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(StopSeconds));
        try
        {
            if (SendsSettings)
                Send("SELECT 1", queryId, patience.Token);
            else
                Send($"KILL QUERY WHERE query_id = '{queryId}'", $"stop-{queryId}", patience.Token);
        }
        catch (OperationCanceledException)
        {
            // The server is not answering, and the caller has asked to stop waiting.
        }
    }

    private Reply Send(string sql, string queryId, CancellationToken token)
    {
        using HttpRequestMessage request = RequestFor(sql, queryId);
        string body;
        try
        {
            using HttpResponseMessage response = http.Send(request, token);
            body = response.Content.ReadAsStringAsync(token).GetAwaiter().GetResult();
            if (!response.IsSuccessStatusCode)
                return Refused(response.StatusCode, body);
        }
        catch (Exception failure) when (IsNetworkFailure(failure, token))
        {
            token.ThrowIfCancellationRequested();
            return Reply.Failed($"No whole answer from {address.Server}. {failure.Message}", isTransient: true);
        }
        return ClickHouseResult.Parse(body) is { } result ? Reply.Of(result) : BrokenOff(body);
    }

    private HttpRequestMessage RequestFor(string sql, string queryId)
    {
        string database = address.Database is { } name ? $"&database={Uri.EscapeDataString(name)}" : "";
        var uri = new Uri(address.Server, $"/?wait_end_of_query=1&query_id={queryId}{database}{settings.Peek()}");
        var request = new HttpRequestMessage(HttpMethod.Post, uri)
        {
            Content = new StringContent($"{sql} FORMAT JSONCompact"),
        };
        if (address.User is not null || address.Password is not null)
        {
            string login = $"{address.User ?? "default"}:{address.Password}";
            request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(login)));
        }
        return request;
    }

    private static bool IsNetworkFailure(Exception failure, CancellationToken token)
    {
        bool hasTimedOut = failure is OperationCanceledException && !token.IsCancellationRequested;
        return hasTimedOut || failure is HttpRequestException or IOException;
    }

    private static Reply Refused(HttpStatusCode status, string body)
    {
        bool isUnavailable =
            status is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout;
        bool hasLostShard =
            body.Contains("NetException", StringComparison.Ordinal)
            || body.Contains("after eof", StringComparison.Ordinal);
        string cause = body.Split(", Stack trace")[0];
        return Reply.Failed($"HTTP {(int)status}. {cause}", isTransient: isUnavailable || hasLostShard);
    }

    private static Reply BrokenOff(string body)
    {
        int errorStart = body.LastIndexOf("Code: ", StringComparison.Ordinal);
        int shownFrom = errorStart >= 0 ? errorStart : Math.Max(0, body.Length - ShownTailLength);
        return Reply.Failed($"The result broke off after it had begun. {body[shownFrom..]}", isTransient: true);
    }

    /// <summary>The result, or the fault and whether it may pass.</summary>
    private sealed record Reply(ClickHouseResult? Result, string Fault, bool IsTransient)
    {
        public static Reply Of(ClickHouseResult result) => new(result, Fault: "", IsTransient: false);

        public static Reply Failed(string fault, bool isTransient) => new(Result: null, fault, isTransient);
    }
}
