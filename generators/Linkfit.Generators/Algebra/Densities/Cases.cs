using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>Takes a formula apart at its branches.</summary>
internal static class Cases
{
    /// <summary>
    /// One of the formula's branches, and the whole formula where its comparison holds and where it does not. Null if it
    /// has none.
    /// </summary>
    public static (Expr Branch, Expr Then, Expr Otherwise)? Split(Expr e, Expr y)
    {
        if (FirstBranch(e) is not { } branch)
            return null;

        Expr then = Decide(e, branch, holds: true);
        Expr[] compared = [branch.Args[0], branch.Args[1]];
        if (
            branch.Name == Fn.IfEqual
            && compared.Contains(y)
            && compared.FirstOrDefault(side => !side.Contains(y)) is { } value
        )
        {
            then = Substitute(then, y, value);
        }
        return (branch, then, Decide(e, branch, holds: false));
    }

    /// <summary>
    /// The logarithm of one case, for the checks. Each term of a sum goes through its own, so that a power and a
    /// factorial which overflow apart do not together.
    /// </summary>
    public static Expr SumInLogs(Expr e, Expr y)
    {
        if (e.Op != Op.Sum)
            return new Logarithms(y).Of(e);
        return Log(Expr.Node("+", [.. e.Args.Select(ThroughLog)]));

        Expr ThroughLog(Expr term) =>
            term.Coefficient * Expr.Node(Fn.Exp, new Logarithms(y).Of(WithoutCoefficient(term)));
    }

    // A branch inside a comparison is decided before that comparison.
    private static Expr? FirstBranch(Expr e)
    {
        IEnumerable<Expr> parts = e.IsBranch ? e.Args.Take(2) : e.Args;
        return parts.Select(FirstBranch).FirstOrDefault(found => found is not null) ?? (e.IsBranch ? e : null);
    }

    private static Expr Decide(Expr e, Expr branch, bool holds)
    {
        bool isSame = e.IsBranch && e.Name == branch.Name && e.Args.Take(2).SequenceEqual(branch.Args.Take(2));
        return isSame ? Decide(e.Args[holds ? 2 : 3], branch, holds) : Rebuild(e, part => Decide(part, branch, holds));
    }
}
