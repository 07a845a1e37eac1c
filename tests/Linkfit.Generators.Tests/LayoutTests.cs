using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Linkfit.Generators.Tests;

/// <summary>The rules of docs/architecture.md. Names are bound, so a use is found whatever its namespace.</summary>
public class LayoutTests
{
    private const string TopLevel = "";
    private const int MaxColumns = 140;

    private static readonly string CoreFolder = Path.Combine(Reference.Root, "src", "Linkfit");
    private static readonly string GeneratorFolder = Path.Combine(Reference.Root, "generators", "Linkfit.Generators");

    [Fact]
    public void A_folder_of_the_core_uses_only_the_folders_before_it()
    {
        string[] order =
        [
            TopLevel,
            "Symbolic",
            "Numerics",
            "Families",
            "Data",
            "Matrices",
            "Formulas",
            "Solvers",
            "Fitting",
            "Streaming",
            "Inference",
            "Categorical",
            "Correlated",
            "Explaining",
            "Contingency",
            "Validation",
            "Compiling",
            "Storage",
            "Serving",
        ];
        var files = FilesOf(CoreFolder).Concat(FilesOf(GeneratorFolder).Where(file => file.Folder == "Symbolic"));

        AssertOneWay(files.ToArray(), order);
    }

    [Fact]
    public void A_stage_of_the_generator_uses_only_the_stages_before_it() =>
        AssertOneWay(
            FilesOf(GeneratorFolder),
            ["Polyfills", "Symbolic", "Diagnostics", "Parsing", "Algebra", "Checking", "Emitting", "Models", TopLevel]
        );

    [Fact]
    public void Pointers_stay_in_the_kernels()
    {
        var withPointers = FilesOf(CoreFolder).Where(file => file.Tree.GetRoot().DescendantTokens().Any(IsUnsafe));

        Assert.Equal(["Families", "Matrices", "Numerics"], withPointers.Select(file => file.Folder).Distinct().Order());

        static bool IsUnsafe(SyntaxToken token) => token.IsKind(SyntaxKind.UnsafeKeyword);
    }

    // The formatters fold code, but leave strings and comments as long as they are.
    [Theory]
    [InlineData("src")]
    [InlineData("generators")]
    [InlineData("samples")]
    [InlineData("tests")]
    public void No_line_of_source_is_too_long(string folder)
    {
        string[] paths = Directory.GetFiles(Path.Combine(Reference.Root, folder), "*.?s", SearchOption.AllDirectories);

        var tooLong =
            from path in paths
            from line in File.ReadLines(path).Index()
            where line.Item.Length > MaxColumns
            select $"{path}:{line.Index + 1}";

        Assert.NotEmpty(paths);
        Assert.Empty(tooLong);
    }

    private static SourceFile[] FilesOf(string project) =>
        [.. Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories).Select(path => Read(project, path))];

    private static SourceFile Read(string project, string path)
    {
        string[] parts = Path.GetRelativePath(project, path).Split(Path.DirectorySeparatorChar);
        SyntaxTree tree = CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: string.Join('/', parts));
        return new(parts.Length == 1 ? TopLevel : parts[0], tree);
    }

    private static void AssertOneWay(SourceFile[] files, string[] order)
    {
        Assert.Equal(order.Order(), files.Select(file => file.Folder).Distinct().Order());
        var places = files.ToDictionary(file => file.Tree, file => Array.IndexOf(order, file.Folder));
        Compilation compilation = Compile(places.Keys);
        var uses = places
            .Keys.AsParallel()
            .SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree)))
            .Where(use => use.Declarers.Length > 0)
            .ToArray();

        // A partial type belongs to the earliest folder that holds a part of it.
        int PlaceOf(Use use) => use.Declarers.Min(tree => places[tree]);
        string[] backward =
        [
            .. uses.Where(use => PlaceOf(use) > places[use.User])
                .Select(use => $"{use.User.FilePath} uses {use.Name} of {use.Declarers[0].FilePath}")
                .Distinct(),
        ];

        Assert.Contains(uses, use => PlaceOf(use) < places[use.User]);
        Assert.True(backward.Length == 0, string.Join('\n', backward));
    }

    private static CSharpCompilation Compile(IEnumerable<SyntaxTree> trees)
    {
        string[] usings = ["", ".Collections.Generic", ".IO", ".Linq", ".Threading", ".Threading.Tasks"];
        var implicitUsings = CSharpSyntaxTree.ParseText(string.Concat(usings.Select(n => $"global using System{n};")));
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Linkfit", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true);
        return CSharpCompilation.Create("Layers", [implicitUsings, .. trees], references, options);
    }

    private static IEnumerable<Use> UsesIn(SemanticModel model)
    {
        foreach (SimpleNameSyntax name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            SymbolInfo bound = model.GetSymbolInfo(name);
            ISymbol? symbol = bound.Symbol ?? bound.CandidateSymbols.FirstOrDefault();
            if (symbol is null or INamespaceSymbol)
                continue;

            yield return new(
                model.SyntaxTree,
                symbol.Name,
                [.. symbol.Locations.Select(place => place.SourceTree).OfType<SyntaxTree>()]
            );
        }
    }

    private sealed record SourceFile(string Folder, SyntaxTree Tree);

    private sealed record Use(SyntaxTree User, string Name, SyntaxTree[] Declarers);
}
