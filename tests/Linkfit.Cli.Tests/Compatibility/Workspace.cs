using System.CommandLine.Parsing;
using System.Text.Json;

namespace Linkfit.Cli.Tests.Compatibility;

/// <summary>Runs command lines on a temporary folder of data files, which they name without a path.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public Workspace()
    {
        CopyIn(Reference.File("sim.csv"));
        CopyIn(Reference.File("densities.csv"));
        foreach (string path in Directory.GetFiles(Reference.File("textbook")))
            CopyIn(path);

        // Rows to predict far outside sim.csv, other separators, a row of totals, and a group that always succeeds.
        folder.Write("far.csv", "x,z\n-40,2\n40,2\n0,40\n0,-40\nNA,1\n");
        folder.Write("tabs.csv", "x\ty\n1,5\t2\n2,5\t3\n4,0\t7\n");
        folder.Write("spaces.csv", "x y\n1.5 2\n2.5 3\n4.0 7\n");
        folder.Write("totalled.csv", "g,y\na,1\nb,2\nTotal,3\n");
        folder.Write("certain.csv", "g,y\na,1\na,0\na,0\na,0\nb,1\nb,1\n");
    }

    public void Dispose() => folder.Dispose();

    /// <summary>Runs a line as a shell would split it, with sim.csv on standard input.</summary>
    public Outcome Run(string line, int width = 1000)
    {
        string[] args = [.. CommandLineParser.SplitCommandLine(line).Select(Locate)];
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var terminal = new Terminal(OpenInput, output, errors, CancellationToken.None) { Width = width };
        int code = Application.Run(args, terminal);
        return new(code, output.ToString(), errors.ToString());
    }

    /// <summary>
    /// Runs a line with --json. It must give a result, though that may be one without a finite estimate.
    /// </summary>
    public JsonElement Json(string line)
    {
        Outcome outcome = Run($"{line} --json");
        Assert.True(outcome.HasResult, $"'linkfit {line}' exits with {outcome.Code}: {outcome.Errors}");
        return JsonElement.Parse(outcome.Output);
    }

    private FileStream OpenInput() => System.IO.File.OpenRead(folder.File("sim.csv"));

    private void CopyIn(string path) => System.IO.File.Copy(path, folder.File(Path.GetFileName(path)));

    private string Locate(string argument) =>
        Path.GetExtension(argument) is ".csv" or ".json" or ".html" or ".plots" ? folder.File(argument) : argument;

    /// <summary>What one run left behind.</summary>
    public sealed record Outcome(int Code, string Output, string Errors)
    {
        /// <summary>The exit codes for a fit, and for a result that has no finite or converged estimate.</summary>
        public bool HasResult => Code is 0 or 3;
    }
}
