using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Parsing;

// A density of several parameters shares the family's record: its parameters and their links are one of its bodies.
internal sealed partial class DeclarationReader
{
    private Declaration ReadSeveralParameters(AttributedClass attributed, Placement placement)
    {
        AttributedClass root = attributed.FindRoot();
        var reader = new DensityReader(root.Type, familyPlace);
        if (IsInThisCompilation(root.Type))
            ReadSeveralFromSource(root, reader);
        else
            ReadDensityFromMetadata(root.Type);

        if (!IsTheFamily(root.Type))
        {
            places.Clear();
            RequireConstantsOf(root.Type);
            DeclaredParameter[] relinked = reader.Relink(DeclaredParameter.ListIn(bodies), attributed.ReadLinks());
            bodies[DeclaredParameter.ListName] = DeclaredParameter.ListOf(relinked);
        }
        return new(
            placement,
            root.FamilyName,
            LinkKind.Identity,
            root.ReadSupport(),
            EstimatesDispersion: false,
            ThetaIsMean: false,
            BTakesPhi: false,
            Part.Write(bodies)
        )
        {
            HasSeveralParameters = true,
        };
    }

    private void ReadSeveralFromSource(AttributedClass root, DensityReader reader)
    {
        DeclaredParameter[] parameters = reader.ReadParameters();
        bodies[DeclaredParameter.ListName] = DeclaredParameter.ListOf(parameters);
        ReadMember(root.Type, Part.Density, [Sym.Y, .. parameters.Select(parameter => parameter.Symbol)]);
        if (reader.SymbolsOfMean(parameters, membersRead) is { } symbols)
            ReadMember(root.Type, Part.Mean, symbols);

        var optional = new OptionalMembers(compilation, root.Type, membersRead, cancellation);
        optional.Read(Part.BoundsOnY, bodies);
        warning = IsTheFamily(root.Type) ? optional.Warning : null;
        if (
            Array.Find(parameters, parameter => !bodies[Part.Density].Contains(Expr.Symbol(parameter.Symbol))) is
            { } unused
        )
        {
            string message =
                $"Density does not use {unused.Name}, so that could not be estimated. Use it, or remove it.";
            throw new ReadingException(Rules.WrongMember, places[Part.Density], message);
        }
    }
}
