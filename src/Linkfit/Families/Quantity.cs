namespace Linkfit.CompilerServices;

/// <summary>What a <see cref="FamilyKernel"/> can compute for one row, at weight 1 and dispersion 1.</summary>
internal enum Quantity
{
    /// <summary>μ.</summary>
    Mean,

    /// <summary>dμ/dη.</summary>
    MeanSlope,

    /// <summary>(d²μ/dη²) / (dμ/dη).</summary>
    MeanBend,

    /// <summary>V(μ).</summary>
    Variance,

    /// <summary>∂ℓ/∂η, which depends on y.</summary>
    Score,

    /// <summary>The expected information.</summary>
    Information,

    /// <summary>The observed information, which depends on y.</summary>
    Curvature,

    /// <summary>The unit deviance but for terms in y alone.</summary>
    Loss,

    /// <summary>g(θ). Its argument is θ, where that of the others is η.</summary>
    Link,

    /// <summary>The least loss for y, where that has a closed form.</summary>
    SaturatedLoss,

    /// <summary>The loss less the least loss for y.</summary>
    Deviance,

    /// <summary>The log of the density.</summary>
    LogDensity,
}
