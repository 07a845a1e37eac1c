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

/// <summary>The values that a response can take.</summary>
public enum Support
{
    /// <summary>Any number.</summary>
    Real,

    /// <summary>Numbers above 0.</summary>
    Positive,

    /// <summary>0 and above.</summary>
    NonNegative,

    /// <summary>0, 1, 2 and so on.</summary>
    Counts,

    /// <summary>1, 2, 3 and so on.</summary>
    PositiveCounts,

    /// <summary>From 0 to 1: an outcome, or a share of trials whose number is the weight.</summary>
    Proportion,
}

/// <summary>How a family treats its dispersion φ.</summary>
public enum Dispersion
{
    /// <summary>φ is 1.</summary>
    Fixed,

    /// <summary>φ is estimated by Pearson's X²/(n − p), and tests use t.</summary>
    Estimated,
}
