using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Parsing;

/// <summary>
/// Reads the members that a declaration may have: its statistic and its bounds. Their names were once free for any use, so
/// one that another body calls is a helper, and one that cannot be read draws only a warning.
/// </summary>
/// <param name="compilation">The compilation that holds the class's source.</param>
/// <param name="type">The class.</param>
/// <param name="helpers">The members that the required bodies use.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class OptionalMembers(
    Compilation compilation,
    INamedTypeSymbol type,
    HashSet<ISymbol> helpers,
    CancellationToken cancellation
)
{
    /// <summary>About the first member that has such a name and is not used.</summary>
    public Diagnostic? Warning { get; private set; }

    /// <summary>Adds the bodies of those of some members that the class declares.</summary>
    public void Read(IEnumerable<string> names, Dictionary<string, Expr> bodies)
    {
        foreach (string name in names)
        {
            ISymbol[] namesakes = [.. type.GetMembers(name).Where(member => member is not ITypeSymbol)];
            if (namesakes.Length == 0 || namesakes.Any(IsHelper))
                continue;
            try
            {
                bodies[name] = name == Part.T ? ReadStatistic(namesakes[0]) : ReadBound(namesakes[0]);
            }
            catch (ReadingException stop) when (stop.Diagnostic is { } cause)
            {
                string message =
                    $"{name} is ignored. {cause.GetMessage(System.Globalization.CultureInfo.InvariantCulture)}";
                Warning ??= Diagnostic.Create(Rules.Ignored, cause.Location, message);
            }
        }
    }

    private bool IsHelper(ISymbol member) => helpers.Contains(member);

    private Expr ReadStatistic(ISymbol member)
    {
        var reader = new MemberReader(
            compilation,
            type,
            member.Locations[0],
            new(SymbolEqualityComparer.Default),
            cancellation
        );
        return reader.Read(Part.T, [Sym.Y]).Body;
    }

    private Expr ReadBound(ISymbol member) => new BodyReader(compilation, type, cancellation).ReadConstant(member);
}
