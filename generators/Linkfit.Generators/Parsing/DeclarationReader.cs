using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Linkfit.Generators.Parsing;

/// <summary>Reads an attributed class into a <see cref="Declaration"/>.</summary>
internal sealed partial class DeclarationReader(
    Compilation compilation,
    INamedTypeSymbol family,
    Location familyPlace,
    CancellationToken cancellation
)
{
    private readonly Dictionary<string, Expr> bodies = [];
    private readonly Dictionary<string, Location> places = [];
    private readonly HashSet<ISymbol> membersRead = new(SymbolEqualityComparer.Default);
    private Diagnostic? warning;

    public static Reading Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var family = (INamedTypeSymbol)context.TargetSymbol;
        Location familyPlace = ((TypeDeclarationSyntax)context.TargetNode).Identifier.GetLocation();
        var reader = new DeclarationReader(context.SemanticModel.Compilation, family, familyPlace, cancellation);
        try
        {
            Declaration declaration = reader.ReadDeclaration(context.Attributes[0]);
            return new(declaration, reader.warning, reader.CollectPlaces());
        }
        catch (ReadingException stop)
        {
            return new(Declaration: null, stop.Diagnostic, reader.CollectPlaces());
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            var error = Diagnostic.Create(Rules.TooComplex, familyPlace, Rules.DescribeFailure(failure));
            return new(Declaration: null, error, reader.CollectPlaces());
        }
    }

    private Declaration ReadDeclaration(AttributeData attribute)
    {
        var attributed = new AttributedClass(family, attribute, familyPlace);
        attributed.RequireOneAttribute();
        Placement placement = PlacementReader.Read(family, cancellation);
        if (attributed.IsDensity)
            return ReadSeveralParameters(attributed, placement);
        LinkKind link = attributed.ReadLink();

        // The link is the family's own. All else comes from the class that declares the density.
        AttributedClass root = attributed.FindRoot();
        bool estimatesDispersion = root.EstimatesDispersion;
        if (IsInThisCompilation(root.Type))
            ReadDensityFromSource(root);
        else
            ReadDensityFromMetadata(root.Type);
        // Findings about a borrowed density point at this family's name, not into the other class.
        if (!IsTheFamily(root.Type))
            places.Clear();
        if (link == LinkKind.Custom)
        {
            ReadMember(family, Part.G, Sym.Theta);
            ReadMember(family, Part.InverseG, Sym.Eta);
        }

        var optional = new OptionalMembers(compilation, root.Type, membersRead, cancellation);
        if (IsInThisCompilation(root.Type))
            optional.Read(root.IsQuasi ? Part.Optional.Except([Part.T]) : Part.Optional, bodies);
        if (!IsTheFamily(root.Type))
            RequireConstantsOf(root.Type);
        warning = IgnoredMembers.Find(family, root, link, membersRead)
            ?? (IsTheFamily(root.Type) ? optional.Warning : null);

        bool bUsesPhi = bodies.TryGetValue(Part.B, out Expr? b) && b.Contains(Expr.Symbol(Sym.Phi));
        return new(
            placement,
            root.FamilyName,
            link,
            root.ReadSupport(),
            estimatesDispersion,
            root.ThetaIsMean,
            BTakesPhi: estimatesDispersion || bUsesPhi,
            Part.Write(bodies)
        );
    }

    private bool IsTheFamily(INamedTypeSymbol type) => SymbolEqualityComparer.Default.Equals(type, family);

    private bool IsInThisCompilation(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Any(reference => compilation.ContainsSyntaxTree(reference.SyntaxTree));

    private void ReadDensityFromSource(AttributedClass root)
    {
        if (root.IsQuasi)
        {
            ReadMember(root.Type, Part.Variance, Sym.Theta);
            return;
        }

        ReadMember(root.Type, Part.A, Sym.Theta);
        bool declaresPhi = root.Type.GetMembers(Part.B).Any(member => member is IMethodSymbol { Parameters.Length: 2 });
        if (root.EstimatesDispersion || declaresPhi)
            ReadMember(root.Type, Part.B, Sym.Y, Sym.Phi);
        else
            ReadMember(root.Type, Part.B, Sym.Y);
        ReadMember(root.Type, Part.Q, Sym.Theta);
    }

    private void ReadMember(INamedTypeSymbol type, string member, params string[] symbols)
    {
        try
        {
            var reader = new MemberReader(compilation, type, familyPlace, membersRead, cancellation);
            (Expr body, Location place) = reader.Read(member, symbols);
            bodies[member] = body;
            places[member] = place;
        }
        catch (ReadingException) when (!IsTheFamily(type))
        {
            // The other class's own reading reports it.
            throw ReadingException.ReportedElsewhere();
        }
    }

    // A class of another assembly has no source, but the generator left its formulas in an attribute.
    private void ReadDensityFromMetadata(INamedTypeSymbol type)
    {
        AttributeData? formulas = type.GetAttributes().FirstOrDefault(HoldsFormulas);
        if (formulas is not { ConstructorArguments: [{ Value: string metadata }] })
        {
            string message = $"{type.Name} carries no formulas. Build its assembly with the Linkfit generator.";
            throw new ReadingException(Rules.WrongMember, familyPlace, message);
        }
        foreach (KeyValuePair<string, Expr> part in Part.Read(metadata))
        {
            if (Part.Inherited.Contains(part.Key))
                bodies[part.Key] = part.Value;
        }
    }

    private static bool HoldsFormulas(AttributeData attribute) =>
        attribute.AttributeClass?.Name == "DeclaredFormulasAttribute";

    private void RequireConstantsOf(INamedTypeSymbol root)
    {
        string[] needed = FamilyConstants.UsedBy(bodies.Values);
        if (FamilyConstants.OfferedBy(family, cancellation).IsSupersetOf(needed))
            return;
        string parameters = string.Join(", ", needed.Select(name => "double " + name));
        string message =
            $"{root.Name} has constants that {family.Name} lacks. Declare it as '{family.Name}({parameters})'.";
        throw new ReadingException(Rules.WrongMember, familyPlace, message);
    }

    private Places CollectPlaces() =>
        new(
            familyPlace,
            PlaceOf(Part.A),
            PlaceOf(Part.B),
            PlaceOf(Part.Q),
            PlaceOf(Part.Variance),
            PlaceOf(Part.G),
            PlaceOf(Part.InverseG),
            PlaceOf(Part.Density),
            PlaceOf(Part.Mean)
        );

    private Location? PlaceOf(string member) => places.TryGetValue(member, out Location? place) ? place : null;
}
