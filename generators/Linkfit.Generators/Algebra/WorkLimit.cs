using System.Runtime.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>Bounds the work of one derivation by counting it, so the outcome is the same on every machine.</summary>
internal static class WorkLimit
{
    /// <summary>In characters of keys. It trades the size of what can be derived against a stalled build.</summary>
    private const long Allowance = 60_000_000;

    /// <summary>A rough charge for handling an expression at all, so that many small ones count too.</summary>
    private const int CostPerExpression = 50;

    [ThreadStatic]
    private static long spent;

    public static void Reset() => spent = 0;

    public static void Spend(Expr e)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        spent += CostPerExpression + e.Key.Length;
        if (spent > Allowance)
            throw new TooComplexException();
    }
}
