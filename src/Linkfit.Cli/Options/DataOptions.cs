using System.Text;
using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Options;

/// <summary>The DATA argument, and the options that settle what a file leaves ambiguous.</summary>
internal sealed class DataOptions(Verb verb, bool isOptional = false)
{
    private const string StandardInput = "-";

    private readonly Positional data = new(
        verb,
        "DATA",
        "A CSV or other text file (gzipped or not), an Excel or Parquet file, or - for standard input.",
        isOptional
    );
    private readonly TextOption separator = new(
        verb,
        "--separator",
        "CHAR",
        "The character between cells, or 'tab' or 'space'. Worked out by default."
    );
    private readonly TextOption decimalMark = new(verb, "--decimal", ".|,", "The decimal mark. Worked out by default.");
    private readonly TextOption encoding = new(
        verb,
        "--encoding",
        "NAME",
        "The encoding of a file without a byte-order mark, such as windows-1250."
    );
    private readonly IntegerOption headerRow = new(
        verb,
        "--header-row",
        "N",
        "The line or row that names the columns, from 1. Worked out by default."
    );
    private readonly RepeatedOption missing = new(
        verb,
        "--missing",
        "CODE",
        "A cell that stands for a missing value, such as -99 or '.'."
    );
    private readonly TextOption sheet = new(verb, "--sheet", "NAME", "The sheet of a workbook. The first by default.");

    /// <summary>DATA as it was typed: a path or "-", or for an engine a glob or a table's name.</summary>
    public string Location => data.Value;

    public bool IsGiven => data.IsGiven;

    /// <summary>The options that mean something only for a file.</summary>
    public VerbOption[] FileOptions => [separator, decimalMark, encoding, headerRow, missing];

    public VerbOption Sheet => sheet;

    public ReadOptions ToReadOptions() =>
        new()
        {
            Separator = CharacterOf(separator),
            DecimalMark = CharacterOf(decimalMark),
            Encoding = encoding.Value is { } name ? EncodingNamed(name) : null,
            HeaderRow = headerRow.Value,
            Missing = missing.Values,
            CancellationToken = verb.Terminal.Cancellation,
        };

    /// <summary>
    /// Reads the columns that some formulas and the verb's options name, and any others. A workbook is read whole.
    /// </summary>
    public Table ReadFor(string[] formulas, int? threads = null, params IEnumerable<string> others)
    {
        IReadOnlyList<string>?[] ofFormulas = Array.ConvertAll(formulas, FormulaColumns.Of);
        bool needsAll = ofFormulas.Contains(null);
        IReadOnlyList<string>? columns = needsAll
            ? null
            : [.. ofFormulas.SelectMany(names => names!), .. verb.NamedColumns, .. others];
        return Read(ToReadOptions() with { Columns = columns, Threads = threads });
    }

    /// <summary>Reads every column, and if asked keeps each cell as it is written.</summary>
    public Table ReadWhole(bool keepsText) => Read(ToReadOptions() with { KeepsText = keepsText });

    /// <summary>Opens the data without reading their rows, and if asked keeps each cell as it is written.</summary>
    public StreamSource OpenStream(StreamOptions storage, bool keepsText = false)
    {
        VerbOption.Refuse("is for a workbook, which cannot be streamed", sheet);
        ReadOptions options = ToReadOptions() with { KeepsText = keepsText };
        return Location == StandardInput
            ? TableFiles.OpenStream(verb.Terminal.OpenInput(), options, storage)
            : TableFiles.OpenStream(Location, options, storage);
    }

    /// <summary>Refuses an option that names the data's own file as one to write to.</summary>
    public void RefuseOverwriting(TextOption target)
    {
        if (AreOneFile(target.Value, Location))
            throw new UsageException($"{target.Name} would overwrite the data file. Choose another name.");
    }

    // An empty path cannot be resolved, and is reported when it is opened.
    public static bool AreOneFile(string? target, string source) =>
        !string.IsNullOrEmpty(target) && source.Length > 0 && ResolvePath(target) == ResolvePath(source);

    private Table Read(ReadOptions options)
    {
        if (Location == StandardInput)
            return TableFiles.Read(verb.Terminal.OpenInput(), sheet.Value, options);
        return TableFiles.Read(Location, sheet.Value, options);
    }

    /// <summary>The full path of a file, or of its final target if it is a symbolic link.</summary>
    private static string ResolvePath(string path)
    {
        if (File.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target)
            return target.FullName;
        return Path.GetFullPath(path);
    }

    private static char? CharacterOf(TextOption option) =>
        option.Value switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [char only] => only,
            _ => throw new UsageException($"{option.Name} takes one character, not '{option.Value}'."),
        };

    private static Encoding EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new UsageException(
                $"There is no encoding '{name}'. Try a name such as utf-8, windows-1252 or shift_jis."
            );
        }
    }
}
