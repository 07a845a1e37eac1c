extern alias generator;

using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Linkfit.Generators.Tests;

/// <summary>One run of the generator over some source that references the library.</summary>
internal sealed class Build
{
    private static readonly CSharpParseOptions Parsing = new(documentationMode: DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path) is "System.Runtime.dll" or "System.Private.CoreLib.dll" or "Linkfit.Core.dll"
            )
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Compilation output;

    public Build(string source, GeneratorDriver? driver = null)
    {
        driver ??= CSharpGeneratorDriver.Create(
            [new generator::Linkfit.Generators.FamilyGenerator().AsSourceGenerator()],
            parseOptions: Parsing,
            driverOptions: new(default, trackIncrementalGeneratorSteps: true)
        );
        var input = CSharpCompilation.Create(
            "User",
            [
                CSharpSyntaxTree.ParseText("global using System; global using Linkfit;", Parsing),
                CSharpSyntaxTree.ParseText(source, Parsing),
            ],
            References,
            new(
                OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable,
                warningLevel: 9999
            )
        );
        Driver = driver.RunGeneratorsAndUpdateCompilation(
            input,
            out output,
            out ImmutableArray<Diagnostic> diagnostics
        );
        Diagnostics = diagnostics;
    }

    public GeneratorDriver Driver { get; }

    public ImmutableArray<Diagnostic> Diagnostics { get; }

    public GeneratorRunResult Result => Driver.GetRunResult().Results[0];

    public string SourceOf(string name) =>
        Result.GeneratedSources.Single(source => source.HintName.Split('.')[^4] == name).SourceText.ToString();

    /// <summary>Requires that neither the generator nor its code drew any diagnostic.</summary>
    public Build Clean()
    {
        Assert.Empty(Diagnostics);
        Assert.Empty(
            output
                .GetDiagnostics()
                .Where(d =>
                    d.Severity == DiagnosticSeverity.Error
                    || (d.Severity == DiagnosticSeverity.Warning && d.Location.SourceTree?.FilePath.Length > 0)
                )
                .Select(d => d.ToString())
        );
        Assert.NotEmpty(Result.GeneratedSources);
        return this;
    }

    public IFamily Create(params object[] arguments) => Create<IFamily>(arguments);

    public T Create<T>(params object[] arguments)
    {
        using var image = new MemoryStream();
        Assert.True(output.Emit(image).Success);
        return (T)
            Activator.CreateInstance(
                Assembly.Load(image.ToArray()).GetTypes().Single(type => type.Name == "F"),
                arguments
            )!;
    }
}
