using System.ComponentModel;

namespace Linkfit.CompilerServices;

/// <summary>What the generator found out about a family. For generated code.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum FormulaTraits
{
    /// <summary>None of the others.</summary>
    None = 0,

    /// <summary>θ is the mean.</summary>
    ThetaIsMean = 1,

    /// <summary>The observed information equals the expected.</summary>
    Canonical = 2,

    /// <summary>φ is estimated.</summary>
    EstimatedDispersion = 4,

    /// <summary>There is a variance function but no density.</summary>
    Quasi = 8,

    /// <summary>b depends on φ.</summary>
    BTakesPhi = 16,

    /// <summary>The loss has no closed form.</summary>
    LossByQuadrature = 32,

    /// <summary>The saturated θ has no closed form.</summary>
    SaturatedByRootFinding = 64,

    /// <summary>The build ran every check on the density, and had no warning.</summary>
    DensityIsSound = 128,

    /// <summary>
    /// There is a sufficient statistic T(y). All formulas but the log-likelihood take it in place of y.
    /// </summary>
    Statistic = 256,

    /// <summary>y or θ has declared bounds.</summary>
    Bounds = 512,
}
