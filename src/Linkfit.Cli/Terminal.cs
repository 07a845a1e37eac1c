using System.Diagnostics;

namespace Linkfit.Cli;

/// <summary>The streams of one run. Colour and progress appear only where a person is watching.</summary>
internal sealed class Terminal(Func<Stream> input, TextWriter output, TextWriter errors, CancellationToken cancellation)
    : IProgress<FitProgress>
{
    // ANSI escape sequences.
    private const string EraseLine = "\r\e[K";
    private const string Bold = "\e[1m";
    private const string Red = "\e[31m";
    private const string Yellow = "\e[33m";
    private const string ResetStyle = "\e[0m";

    /// <summary>A run shorter than this shows no progress, which would only flicker.</summary>
    private const long ProgressDelayMilliseconds = 500;

    /// <summary>The least time between updates: often enough to look alive, and seldom enough to be read.</summary>
    private const long ProgressIntervalMilliseconds = 100;

    // Text is folded within these widths: a narrower one leaves no room, and a wider one is hard to read.
    private const int MinWidth = 50;
    private const int MaxWidth = 120;
    private const int UsualWidth = 80;

    private readonly Lock progressLock = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long nextProgressMilliseconds = ProgressDelayMilliseconds;
    private bool isShowingProgress;

    public bool OutputIsTerminal { get; init; }

    public bool ErrorsAreTerminal { get; init; }

    /// <summary>The columns that folded text may take: those of COLUMNS, or else of the window.</summary>
    public int Width
    {
        get
        {
            if (field > 0)
                return field;
            bool isSet = int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns);
            int found = isSet || !OutputIsTerminal ? columns : Console.WindowWidth;
            return field = found > 0 ? Math.Clamp(found, MinWidth, MaxWidth) : UsualWidth;
        }
        init;
    }

    public TextWriter Output => output;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Where to report progress, or null if its line could not be redrawn.</summary>
    public IProgress<FitProgress>? Progress => ErrorsAreTerminal && !IsDumb ? this : null;

    private static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";

    private static bool AllowsColour => !IsDumb && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    public Stream OpenInput() => input();

    /// <summary>Prints a result on standard output, with its warnings and headings picked out.</summary>
    public void Print(string text)
    {
        EndProgress();
        foreach (string line in text.Split('\n'))
            output.WriteLine(Highlight(line));
    }

    public void Warn(string message) => WriteMessage("warning:", Yellow, message);

    public void Fail(string message) => WriteMessage("error:", Red, message);

    /// <summary>Redraws the line of progress. Several threads may call this at once.</summary>
    public void Report(FitProgress value)
    {
        lock (progressLock)
        {
            if (clock.ElapsedMilliseconds < nextProgressMilliseconds)
                return;
            nextProgressMilliseconds = clock.ElapsedMilliseconds + ProgressIntervalMilliseconds;
            isShowingProgress = true;

            string ofTotal = value.Total is { } total ? $" of {total}" : "";
            errors.Write($"{EraseLine}{value.Stage} {value.Done}{ofTotal}");
        }
    }

    /// <summary>Erases the line of progress, if there is one.</summary>
    public void EndProgress()
    {
        if (isShowingProgress)
            errors.Write(EraseLine);
        isShowingProgress = false;
    }

    private static string Paint(string text, string style, bool isTerminal) =>
        isTerminal && AllowsColour ? style + text + ResetStyle : text;

    private string Highlight(string line)
    {
        if (line.StartsWith("Warning:", StringComparison.Ordinal))
            return Paint(line, Yellow, OutputIsTerminal);
        if (line.EndsWith(':'))
            return Paint(line, Bold, OutputIsTerminal);
        return line;
    }

    private void WriteMessage(string label, string style, string message)
    {
        EndProgress();
        errors.WriteLine($"{Paint(label, style, ErrorsAreTerminal)} {message}");
    }
}
