namespace Linkfit;

/// <summary>The link g, with g(θ) = η = xβ.</summary>
public enum Link
{
    /// <summary>θ.</summary>
    Identity,

    /// <summary>log θ.</summary>
    Log,

    /// <summary>log(θ / (1 − θ)).</summary>
    Logit,

    /// <summary>Φ⁻¹(θ).</summary>
    Probit,

    /// <summary>log(−log(1 − θ)).</summary>
    CLogLog,

    /// <summary>−log(−log θ).</summary>
    LogLog,

    /// <summary>tan(π(θ − ½)).</summary>
    Cauchit,

    /// <summary>1 / θ.</summary>
    Inverse,

    /// <summary>1 / θ².</summary>
    InverseSquare,

    /// <summary>√θ.</summary>
    Sqrt,

    /// <summary>The class's own <c>G(theta)</c> and <c>InverseG(eta)</c>.</summary>
    Custom,
}

/// <summary>What prediction and scoring code must both know of a link.</summary>
internal static class LinkDomains
{
    public static bool NeedsPositiveEta(this Link link) => link is Link.Sqrt or Link.InverseSquare;
}
