using System.Diagnostics;
using System.Text.Json;

namespace Linkfit.Benchmarks;

/// <summary>Where the workloads are, and how a fit is timed.</summary>
internal sealed record Suite(string DataFolder, bool WithPeers)
{
    public string FileOf(string workload) => Path.Combine(DataFolder, $"{workload}.csv");

    public string? Setting(string workload, string key)
    {
        using var all = JsonDocument.Parse(File.ReadAllText(Path.Combine(DataFolder, "workloads.json")));
        return all.RootElement.GetProperty(workload).TryGetProperty(key, out JsonElement value)
            ? value.ToString()
            : null;
    }

    /// <summary>
    /// The best time within four seconds, as peers.py takes it, after a second for the JIT to finish.
    /// </summary>
    public static double Best(Action work)
    {
        double best = double.PositiveInfinity;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1; )
            work();
        var total = Stopwatch.StartNew();
        for (int run = 0; run < 300 && total.Elapsed.TotalSeconds < 4; run++)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }
        return best;
    }

    /// <summary>The managed megabytes that one run allocates.</summary>
    public static double Allocated(Action work)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        work();
        return (GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6;
    }

    public static string[] Output(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            : throw new InvalidOperationException($"{program} ended with {process.ExitCode}.");
    }

    public static Table Rows(Table table, int count) =>
        new(
            table.Columns.Select(column =>
                column.Kind == ColumnKind.Text
                    ? Column.Of(column.Name, Enumerable.Range(0, count).Select(i => column.GetText(i % column.Count)))
                    : Column.Of(column.Name, Enumerable.Range(0, count).Select(i => column.GetNumber(i % column.Count)))
            )
        );
}
