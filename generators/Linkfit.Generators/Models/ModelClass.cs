using Linkfit.Compiling;
using Linkfit.Generators.Diagnostics;
using Linkfit.Generators.Parsing;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Models;

/// <summary>A class that has the attribute GlmModel.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Placement">Where its generated half goes.</param>
/// <param name="Path">The attribute's argument.</param>
/// <param name="Members">The names of its own members, with spaces between. Unlike an array, a string compares by value.</param>
/// <param name="HasFamily">Whether it has a static member that gives the model's family or density.</param>
internal sealed record ModelClass(string Name, Placement Placement, string Path, string Members, bool HasFamily)
{
    public const string AttributeName = "Linkfit.GlmModelAttribute";

    /// <summary>The name of that member.</summary>
    public const string FamilyMember = "Family";

    public static ModelReading Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var type = (INamedTypeSymbol)context.TargetSymbol;
        AttributeData attribute = context.Attributes[0];
        Location location = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation).GetLocation()
            ?? type.Locations[0];

        // The compiler reports an attribute that lacks its argument.
        if (attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Primitive } argument])
            return new(Class: null, location, Diagnostic: null);
        try
        {
            bool hasFamily = type.GetMembers(FamilyMember)
                .Any(member => member is IFieldSymbol or IPropertySymbol && member.IsStatic);
            var declared = new ModelClass(
                type.Name,
                PlacementReader.ReadAny(type, cancellation),
                argument.Value as string ?? "",
                Members: string.Join(" ", type.MemberNames),
                hasFamily
            );
            return new(declared, location, Diagnostic: null);
        }
        catch (ReadingException refusal)
        {
            return new(Class: null, location, refusal.Diagnostic);
        }
    }

    /// <summary>Starts a file with a part of the class.</summary>
    public SourceWriter OpenPart(string? comment)
    {
        var writer = new SourceWriter();
        ScoringClass.OpenFile(writer, Placement.Namespace);
        foreach (string container in Placement.ContainerHeaders())
            writer.Open(container);
        if (comment is not null)
            writer.Lines(comment);
        writer.Open(Placement.Header);
        return writer;
    }

    /// <summary>The one file of the project's that it names.</summary>
    public (AdditionalText? File, ModelProblem? Problem) FindIn(IEnumerable<AdditionalText> files)
    {
        // A project lists its files by their whole paths, which have no steps of . or .. in them.
        string ending = "/" + string.Join("/", Path.Split('/', '\\').SkipWhile(step => step is "" or "." or ".."));
        AdditionalText[] matches =
        [
            .. files
                .GroupBy(file => "/" + file.Path.Replace('\\', '/'))
                .Where(same => same.Key.EndsWith(ending, StringComparison.Ordinal))
                .Select(same => same.First()),
        ];
        string? problem = matches.Length switch
        {
            0 =>
                $"The project has no file {Path}. Add <AdditionalFiles Include=\"{Path}\" /> to an ItemGroup of its project file.",
            1 => null,
            _ =>
                $"{Path} could be any of {string.Join(", ", matches.Select(file => file.Path))}. Give more of its path.",
        };
        return problem is null ? (matches[0], null) : (null, new(Rules.ModelNotFound, problem));
    }
}

/// <summary>A class as it was read, or else why it could not be.</summary>
internal sealed record ModelReading(ModelClass? Class, Location Location, Diagnostic? Diagnostic);

/// <summary>A diagnostic without its place.</summary>
internal sealed record ModelProblem(DiagnosticDescriptor Rule, string Message);
