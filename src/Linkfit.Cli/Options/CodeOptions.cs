using Linkfit.Cli.Commands;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Options;

/// <summary>The options of export --to csharp and --to sql.</summary>
internal sealed class CodeOptions(Verb verb)
{
    public TextOption Name { get; } =
        new(
            verb,
            "--name",
            "NAME",
            "The C# class, after any namespace, as in Pricing.Lapse. By default it is named after the file."
        );

    public TextOption Quantity { get; } =
        new(
            verb,
            "--quantity",
            "NAME",
            "What the SQL gives: mean, eta, a parameter such as zero or eta:zero, or a class. By default the mean, or every class."
        );

    public void ExportCSharp(string modelFile, Results results) =>
        Add(ModelExports.FileToCSharp(modelFile, Name.Value ?? ClassNameOf(modelFile)), results);

    public void ExportSql(string modelFile, Results results) =>
        Add(ModelExports.FileToSql(modelFile, Quantity.Value), results);

    private static void Add(string code, Results results) => results.Add(new { code }, () => code.TrimEnd());

    // claim-rate.json gives ClaimRate.
    private static string ClassNameOf(string modelFile)
    {
        string stem = Path.GetFileNameWithoutExtension(modelFile);
        string spaced = string.Concat(stem.Select(character => char.IsAsciiLetterOrDigit(character) ? character : ' '));
        IEnumerable<string> words = spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string name = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        bool isTaken = name is "Mean" or "Classes" or "Probabilities";
        return name is [>= 'A' and <= 'Z', ..] && !isTaken ? name : "Model" + name;
    }
}
