using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Linkfit.Generators.Parsing;

/// <summary>Finds one of a family's formulas, such as A or Q, among the methods of a class and reads it.</summary>
/// <param name="compilation">The compilation that holds the class's source.</param>
/// <param name="type">The class that should declare the method.</param>
/// <param name="familyPlace">The name of the family being read, which is blamed when there is no better place.</param>
/// <param name="membersRead">Gains the method and its helpers.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class MemberReader(
    Compilation compilation,
    INamedTypeSymbol type,
    Location familyPlace,
    HashSet<ISymbol> membersRead,
    CancellationToken cancellation
)
{
    /// <summary>The method's body, with a symbol for each parameter, and the place of its value.</summary>
    public (Expr Body, Location Place) Read(string member, string[] symbols)
    {
        IEnumerable<IMethodSymbol> overloads = type.GetMembers(member).OfType<IMethodSymbol>();
        if (overloads.FirstOrDefault(overload => IsFormula(overload, symbols.Length)) is not { } method)
            throw MissingOrMistyped(member, symbols);

        Expr[] arguments = [.. symbols.Select(symbol => Expr.Symbol(symbol))];
        var reader = new BodyReader(compilation, type, cancellation)
        {
            Differentiated = member is Part.B or Part.G or Part.T or Part.Mean ? [] : [.. symbols.Except([Sym.Y])],
        };
        Expr body = reader.Inline(method, arguments, method.Locations[0]);
        membersRead.UnionWith(reader.MembersRead);
        return (body, PlaceOfValue(method));
    }

    private static bool IsFormula(IMethodSymbol method, int arity) =>
        method is { ReturnType.SpecialType: SpecialType.System_Double, IsGenericMethod: false }
        && method.Parameters.Length == arity
        && method.Parameters.All(IsDoubleByValue);

    private static bool IsDoubleByValue(IParameterSymbol parameter) =>
        parameter is { Type.SpecialType: SpecialType.System_Double, RefKind: RefKind.None };

    private Location PlaceOfValue(IMethodSymbol method)
    {
        IMethodSymbol implementation = method.PartialImplementationPart ?? method;
        var syntax = (MethodDeclarationSyntax)implementation.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        if (syntax.ExpressionBody is { } arrow)
            return arrow.Expression.GetLocation();
        ReturnStatementSyntax? firstReturn = syntax.Body?.Statements.OfType<ReturnStatementSyntax>().FirstOrDefault();
        return firstReturn?.Expression?.GetLocation() ?? familyPlace;
    }

    private ReadingException MissingOrMistyped(string member, string[] symbols)
    {
        // A variance function is read in terms of θ, but its users know the parameter as μ.
        string[] parameterNames = member == Part.Variance ? ["mu"] : symbols;
        string parameters = string.Join(", ", parameterNames.Select(name => "double " + name));
        string signature = $"double {member}({parameters})";

        ISymbol? namesake = type.GetMembers(member).FirstOrDefault();
        if (namesake?.Locations.FirstOrDefault() is { } mistyped)
            return new(Rules.WrongMember, mistyped, $"{member} has the wrong signature. Declare it as '{signature}'.");
        return new(Rules.WrongMember, familyPlace, $"{type.Name} has no {member}. Add '{signature}'.");
    }
}
