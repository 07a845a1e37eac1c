namespace Linkfit;

/// <summary>How a fit by generalized estimating equations takes the rows of a cluster to be correlated.</summary>
public enum WorkingCorrelation
{
    /// <summary>Not at all. The estimates are the GLM's.</summary>
    Independence,

    /// <summary>Each pair alike.</summary>
    Exchangeable,

    /// <summary>By a power of the correlation of neighbours: the number of steps between the two.</summary>
    AR1,
}
