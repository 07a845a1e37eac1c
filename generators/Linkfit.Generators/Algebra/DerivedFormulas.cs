namespace Linkfit.Generators.Algebra;

/// <summary>
/// The derivation whose formulas are to be emitted, and whether they can run with no bound on their error.
/// </summary>
internal sealed record DerivedFormulas(Density Density, Derivation Derivation, bool AreStable)
{
    public static DerivedFormulas Of(Density density)
    {
        var derivation = new Derivation(density);
        var rounded = new DerivedFormulas(density, derivation, new Cancellation(density, derivation).IsRuledOut());
        if (rounded.AreStable || !Approach.Current.MayKeepConstants)
            return rounded;

        // Not seeing through the constants, the algebra may miss a closed form, which SQL needs. A formula plain enough
        // to have one has no terms that cancel to a high order.
        WorkLimit.Reset();
        DerivedFormulas exact = ExactConstants.Keeping(() => Unstable(new Density(density.Declaration)));
        return exact.HasClosedFormsOf(derivation.Deviance) ? exact : rounded;
    }

    private static DerivedFormulas Unstable(Density density) => new(density, new Derivation(density), AreStable: false);

    private bool HasClosedFormsOf(DevianceForms other)
    {
        DevianceForms own = Derivation.Deviance;
        return (own.Loss is not null || other.Loss is null)
            && (own.SaturatedLoss is not null || other.SaturatedLoss is null);
    }
}
