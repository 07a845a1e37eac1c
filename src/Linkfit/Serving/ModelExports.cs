using Linkfit.Compiling;
using Linkfit.Serving;

namespace Linkfit;

/// <summary>A model's arithmetic as source code that needs no library.</summary>
public static class ModelExports
{
    private const string DefaultName = "Model";
    private const string Mean = "mean";
    private const string Eta = "eta";

    /// <summary>A C# file with the static class that <see cref="GlmModelAttribute"/> would make.</summary>
    /// <remarks>It refuses a record with an <see cref="ArgumentException"/>. It lacks <c>Mean</c> if that has no formula.</remarks>
    /// <param name="fit">The model.</param>
    /// <param name="name">The class's name, after any namespace, as in "Pricing.Lapse".</param>
    /// <exception cref="LinkfitException">The name cannot be a class's, or the model predicts nothing.</exception>
    public static string ToCSharp(this ModelFit fit, string name = DefaultName) => CSharpOf(Plans.OfFit(fit), name);

    /// <summary>A SQL expression in the model's columns, for DuckDB and PostgreSQL.</summary>
    /// <remarks>It is NULL where a value is missing. A level that the model was not fitted to stops the query.</remarks>
    /// <param name="fit">The model.</param>
    /// <param name="quantity">
    /// "mean", "eta", a density's parameter such as "zero" or its "eta:zero", or a class for its probability. By default it
    /// is the mean, or for a model of classes a list of all the probabilities, each named after its class.
    /// </param>
    /// <exception cref="LinkfitException">The model has no such quantity, its mean has no formula, or it is too large.</exception>
    public static string ToSql(this ModelFit fit, string? quantity = null) => SqlOf(Plans.OfFit(fit), quantity);

    /// <summary>The same as <see cref="ToCSharp"/> for a saved model, which needs no instance of a declared family.</summary>
    /// <exception cref="LinkfitException">The file is damaged or newer than this release, or the name cannot be a class's.</exception>
    public static string FileToCSharp(string path, string name = DefaultName) => CSharpOf(Plans.OfFile(path), name);

    /// <summary>The same as <see cref="ToSql"/> for a saved model, which needs no instance of a declared family.</summary>
    /// <exception cref="LinkfitException">The file is damaged or newer than this release, or SQL cannot give the quantity.</exception>
    public static string FileToSql(string path, string? quantity = null) => SqlOf(Plans.OfFile(path), quantity);

    private static string CSharpOf(ScoringPlan plan, string name)
    {
        string[] path = name.Split('.');
        if (path.Any(part => CSharpText.Escaped(CSharpText.Name(part)) != part))
        {
            throw Error.Request(
                $"'{Spelling.Shorten(name)}' cannot name a C# class. Write it as Lapse, or as Pricing.Lapse."
            );
        }

        var writer = new SourceWriter();
        ScoringClass.OpenFile(writer, path.Length > 1 ? string.Join('.', path[..^1]) : null);
        writer.Lines($"/// <summary>Scores {CSharpText.Comment(plan.Description)}.</summary>");
        writer.Open($"public static class {path[^1]}");
        new ScoringClass(
            plan,
            new(path[^1], message => $"new {SystemTypes.ArgumentException}({message})", NewLibraryMean: null),
            writer
        ).WriteMembers();
        return writer.CloseAll();
    }

    private static string SqlOf(ScoringPlan plan, string? quantity)
    {
        RefuseCaseTwins(plan.Inputs);
        if (plan.HasClasses && quantity is null)
        {
            return string.Join(
                ",\n",
                plan.Outputs.Select(output => $"{SqlScore.Of(plan, output)} AS {SqlText.Name(output.Name!)}")
            );
        }

        string[] names = Array.ConvertAll(plan.Outputs, NameOf);
        int place = quantity is null ? 0 : Array.IndexOf(names, quantity);
        if (place < 0)
        {
            throw Error.Request(
                $"The model has no quantity '{Spelling.Shorten(quantity!)}'. It has {Spelling.List(names)}."
            );
        }

        if (ScoringPlan.NeedsLibrary(plan.Outputs[place]))
        {
            throw Error.Request(
                $"The model's mean has no formula that keeps its digits, so only the library can compute it. "
                    + $"SQL can give {Spelling.List(names[1..])}."
            );
        }
        return SqlScore.Of(plan, plan.Outputs[place]);
    }

    private static void RefuseCaseTwins(Input[] inputs)
    {
        IEnumerable<IGrouping<string, string>> alike = inputs
            .Select(input => input.Name)
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase);
        if (alike.FirstOrDefault(names => names.Count() > 1) is { } twins)
        {
            throw Error.Request(
                $"The model reads the columns {Spelling.List(twins)}, which DuckDB would take for one. "
                    + $"Fit it with names that differ in more than case."
            );
        }
    }

    private static string NameOf(Output output) =>
        output switch
        {
            { Kind: OutputKind.LinearPredictor, Name: { } parameter } => $"{Eta}:{parameter}",
            { Kind: OutputKind.LinearPredictor } => Eta,
            { Kind: OutputKind.Parameter, Name: Mean } => $"parameter:{Mean}",
            _ => output.Name ?? Mean,
        };
}
