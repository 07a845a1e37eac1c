using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>Bounds the work of one derivation by counting it, so the outcome is the same on every machine.</summary>
internal static class WorkLimit
{
    private const long Allowance = 60_000_000;

    [ThreadStatic]
    private static long spent;

    public static void Reset() => spent = 0;

    public static void Spend(Expr e)
    {
        spent += 50 + e.Key.Length;
        if (spent > Allowance)
            throw new TooComplexException();
    }
}
