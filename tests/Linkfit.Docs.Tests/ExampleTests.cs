extern alias generator;

using System.Collections.Immutable;
using System.Diagnostics;
using System.Text.RegularExpressions;
using generator::Linkfit.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Linkfit.Docs.Tests;

/// <summary>Runs each page's examples in a folder that holds the sample data.</summary>
public sealed class ExampleTests : IDisposable
{
    private static readonly string Built = AppContext.BaseDirectory;

    private readonly TemporaryFolder folder = new();

    // The examples of diagnostics.md are meant not to compile, and the generator's tests check them.
    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory
                .GetFiles(Path.Combine(Reference.Root, "docs"), "*.md")
                .Select(path => $"docs/{Path.GetFileName(path)}")
                .Except(["docs/diagnostics.md"]),
        ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_page_runs_as_it_says(string page)
    {
        string path = Path.Combine(Reference.Root, page),
            text = File.ReadAllText(path);
        string[] Blocks(string language) =>
            [
                .. Regex
                    .Matches(text, $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
                    .Select(match => match.Groups[1].Value),
            ];
        File.Copy(Path.Combine(Reference.Root, "samples", "data", "policies.csv"), folder.File("policies.csv"));

        // A model that is compiled in must have been saved by a command first.
        bool compilesModel = Blocks("csharp").Any(block => block.Contains("[GlmModel(", StringComparison.Ordinal));
        string output = compilesModel
            ? RunCommands(Blocks("sh")) + RunCSharp(Blocks("csharp")) + RunFSharp(Blocks("fsharp"))
            : RunCSharp(Blocks("csharp")) + RunFSharp(Blocks("fsharp")) + RunCommands(Blocks("sh"));
        Assert.All(Blocks("text"), shown => Assert.Matches(PatternOf(shown), output.ReplaceLineEndings("\n")));
        Assert.All(Regex.Matches(text, @"\]\(([^)#:]+)[)#]"), link =>
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value)), link.Value)
        );
    }

    // Output must be exactly as shown, but a page may put an ellipsis for the last digits of a number.
    private static string PatternOf(string shown) => Regex.Replace(Regex.Escape(shown), @"(?<=\d)…", @"\d+");

    private string RunCSharp(string[] blocks)
    {
        if (blocks.Length == 0)
            return "";
        const string Usings = """
            global using System; global using System.Collections.Generic; global using System.IO;
            global using System.Linq; global using Linkfit;
            System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;

            """;
        string code = string.Concat(blocks.OrderBy(block => block.Contains("partial class", StringComparison.Ordinal)));
        string source = Usings + code.Replace("using Linkfit;\n", "", StringComparison.Ordinal);
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Regex.IsMatch(Path.GetFileName(path), @"^(System|MathNet|Linkfit\.(Core|Formats|Reports|Sql))\.")
            )
            .Select(path => MetadataReference.CreateFromFile(path));
        var program = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(source)],
            references,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
        );
        CSharpGeneratorDriver
            .Create(
                [new FamilyGenerator().AsSourceGenerator(), new ModelGenerator().AsSourceGenerator()],
                Directory.GetFiles(folder.Path, "*.json").Select(file => new ModelText(file))
            )
            .RunGeneratorsAndUpdateCompilation(program, out Compilation whole, out ImmutableArray<Diagnostic> checks);
        using (FileStream image = File.Create(folder.File("Example.dll")))
        {
            Assert.Empty(
                checks
                    .Concat(whole.Emit(image).Diagnostics)
                    .Where(d => d.Severity >= DiagnosticSeverity.Warning && d.Id != "CS1701")
                    .Select(d => d.ToString())
            );
        }

        return Launch(folder.File("Example.dll"));
    }

    private string RunFSharp(string[] blocks) =>
        blocks.Length == 0
            ? ""
            : Dotnet(
                "fsi",
                "--warnaserror",
                "--nowarn:20",
                $"--lib:{Built}",
                "-r:Linkfit.Core.dll",
                "-r:Linkfit.Reports.dll",
                folder.Write(
                    "example.fsx",
                    string.Join('\n', blocks)
                        .Replace("nuget: Linkfit.FSharp", "Linkfit.FSharp.dll", StringComparison.Ordinal)
                )
            );

    // A line with a connection needs a server.
    private string RunCommands(string[] blocks) =>
        string.Concat(
            blocks
                .SelectMany(block => block.Split('\n'))
                .Where(line =>
                    line.StartsWith("linkfit ", StringComparison.Ordinal)
                    && !line.Contains("--connection", StringComparison.Ordinal)
                )
                .Select(line =>
                    Launch(
                        Path.Combine(Built, "linkfit.dll"),
                        [
                            .. Regex
                                .Matches(line, "\"[^\"]*\"|'[^']*'|\\S+")
                                .Skip(1)
                                .Select(word => word.Value.Trim('"', '\'')),
                        ]
                    )
                )
        );

    // A program that lies elsewhere finds its libraries only beside it, so it runs from a copy among them.
    private string Launch(string program, params string[] arguments)
    {
        string copy = Path.Combine(Built, Path.GetFileName(program)),
            own = Path.Combine(Built, "Linkfit.Docs.Tests");
        if (copy != program)
            File.Copy(program, copy, overwrite: true);
        return Dotnet([
            "exec",
            "--runtimeconfig",
            $"{own}.runtimeconfig.json",
            "--depsfile",
            $"{own}.deps.json",
            copy,
            .. arguments,
        ]);
    }

    private string Dotnet(params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo("dotnet", arguments)
            {
                WorkingDirectory = folder.Path,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', arguments)}\n{errors.GetAwaiter().GetResult()}");
        return output;
    }

    private sealed class ModelText(string path) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(File.ReadAllText(path));
    }
}
