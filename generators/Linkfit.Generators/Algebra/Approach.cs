namespace Linkfit.Generators.Algebra;

/// <summary>
/// How the algebra on this thread goes about a derivation. Each is tried if the one before grew too large.
/// </summary>
/// <param name="JoinsFractions">Whether sums go over a common denominator, which finds cancellations but can explode.</param>
/// <param name="MayKeepConstants">Whether formulas that may cancel are derived again under <see cref="ExactConstants"/>.</param>
internal sealed record Approach(bool JoinsFractions, bool MayKeepConstants)
{
    public static readonly Approach[] InOrder =
    [
        new(JoinsFractions: true, MayKeepConstants: true),
        new(JoinsFractions: false, MayKeepConstants: true),
        new(JoinsFractions: true, MayKeepConstants: false),
    ];

    [field: ThreadStatic]
    public static Approach Current
    {
        get => field ?? InOrder[0];
        set;
    }
}
