extern alias generator;

using System.Collections.Immutable;
using System.Linq.Expressions;
using System.Reflection;
using generator::Linkfit.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Linkfit.ScoringTests;

/// <summary>A user's project: some source and some model files, built with the generator.</summary>
internal sealed class Project
{
    public const string Declaration = """[Linkfit.GlmModel("model.json")] public static partial class Model;""";

    private static readonly CSharpParseOptions Parsing = new(documentationMode: DocumentationMode.Diagnose);

    private static readonly MetadataReference[] Framework = ReferencesTo(
        "System.Runtime",
        "System.Private.CoreLib",
        "System.Collections",
        "System.Collections.Immutable"
    );
    private static readonly MetadataReference[] Library = ReferencesTo("Linkfit.Core", "Linkfit.Scoring.Tests");

    private readonly Compilation output;

    public Project(string source, params (string Path, string? Text)[] files)
        : this(source, [.. Framework, .. Library], files) { }

    private Project(string source, MetadataReference[] references, (string Path, string? Text)[] files)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            nullableContextOptions: NullableContextOptions.Enable,
            checkOverflow: true,
            warningLevel: 9999
        );
        Input = CSharpCompilation.Create("User", [CSharpSyntaxTree.ParseText(source, Parsing)], references, options);
        Driver = CSharpGeneratorDriver
            .Create(
                [new ModelGenerator().AsSourceGenerator()],
                files.Select(file => new ModelText(file.Path, file.Text)),
                Parsing,
                driverOptions: new(default, trackIncrementalGeneratorSteps: true)
            )
            .RunGeneratorsAndUpdateCompilation(Input, out output, out ImmutableArray<Diagnostic> own);
        ImmutableArray<Diagnostic> others = output
            .WithAnalyzers([new ModelCallAnalyzer()])
            .GetAllDiagnosticsAsync()
            .Result;

        // The user's own class may lack its comment.
        Diagnostics =
        [
            .. own,
            .. others.Where(found => found.Severity >= DiagnosticSeverity.Warning && !IsUsersComment(found)),
        ];
    }

    public Compilation Input { get; }

    public GeneratorDriver Driver { get; }

    public Diagnostic[] Diagnostics { get; }

    /// <summary>The class Model, from a build that must be clean.</summary>
    public Type Model => field ??= Load();

    public static Project Of(ModelFit fit, string source = Declaration) =>
        new(source, ("/work/model.json", TextOf(fit)));

    public static Project WithoutLibrary(string source) => new(source, Framework, []);

    public static string TextOf(ModelFit fit)
    {
        using var folder = new TemporaryFolder();
        fit.Save(folder.File("model.json"));
        return File.ReadAllText(folder.File("model.json"));
    }

    public string SignatureOf(string method) =>
        string.Join(
            ", ",
            Model.GetMethod(method)!.GetParameters().Select(own => $"{NameOf(own.ParameterType)} {own.Name}")
        );

    public object? Call(string method, params object?[] arguments) =>
        Model.GetMethod(method)!.Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);

    /// <summary>The quantities of <see cref="Predicted"/>.</summary>
    public double[] Score(ModelFit fit, Policy record)
    {
        if (fit is CategoricalFit)
            return ProbabilitiesOf(record, ((CategoricalFit)fit).Classes.Count);
        return
        [
            .. Predicted
                .QuantitiesOf(fit)
                .Select(MethodOf)
                .Select(method => (double)Call(method, ArgumentsOf(method, record))!),
        ];

        static string MethodOf(string quantity) =>
            quantity.Split(':') switch
            {
                ["eta"] => "LinearPredictor",
                ["eta", var parameter] => "LinearPredictorOf" + MethodOf(parameter),
                _ => char.ToUpperInvariant(quantity[0]) + quantity[1..],
            };
    }

    public object?[] ArgumentsOf(string method, Policy record) =>
        [
            .. Model
                .GetMethod(method)!
                .GetParameters()
                .Where(own => !own.ParameterType.IsByRefLike)
                .Select(own => ValueOf(record, own)),
        ];

    private static object? ValueOf(Policy record, ParameterInfo parameter)
    {
        object? value = typeof(Policy)
            .GetProperty(parameter.Name!, BindingFlags.IgnoreCase | BindingFlags.Public | BindingFlags.Instance)!
            .GetValue(record);
        return value is int whole
            ? (double)whole
            : value ?? (parameter.ParameterType == typeof(double) ? double.NaN : null);
    }

    private static string NameOf(Type type) =>
        Nullable.GetUnderlyingType(type) is { } inner ? inner.Name + "?" : type.Name;

    private static bool IsUsersComment(Diagnostic found) =>
        found.Id == "CS1591" && found.Location.SourceTree?.FilePath.Length == 0;

    private static MetadataReference[] ReferencesTo(params string[] names) =>
        [
            .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
                .Split(Path.PathSeparator)
                .Where(path => names.Contains(Path.GetFileNameWithoutExtension(path)))
                .Select(path => MetadataReference.CreateFromFile(path)),
        ];

    // Reflection cannot pass a span, and an expression tree can.
    private double[] ProbabilitiesOf(Policy record, int classes)
    {
        double[] probabilities = new double[classes];
        MethodInfo method = Model.GetMethod("Probabilities")!;
        var arguments = ArgumentsOf(method.Name, record)
            .Append(probabilities)
            .Zip(method.GetParameters(), (value, own) =>
                Expression.Convert(Expression.Constant(value), own.ParameterType)
            );
        Expression.Lambda<Action>(Expression.Call(method, arguments)).Compile()();
        return probabilities;
    }

    private Type Load()
    {
        Assert.Empty(Diagnostics.Select(found => found.ToString()));
        using var image = new MemoryStream();
        Assert.True(output.Emit(image).Success);
        return Assembly.Load(image.ToArray()).GetTypes().Single(type => type.Name == "Model");
    }

    private sealed class ModelText(string path, string? text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText? GetText(CancellationToken cancellationToken = default) =>
            text is null ? null : SourceText.From(text);
    }
}
