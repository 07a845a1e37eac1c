namespace Linkfit.CompilerServices;

/// <summary>One quantity that is wanted of one row.</summary>
internal readonly record struct RowQuery(Quantity Quantity, double Y, double Eta)
{
    /// <summary>The dispersion, for a log-density.</summary>
    public double Phi { get; init; } = 1;

    /// <summary>For a deviance, the η that fits y best, or null to use the closed form of the least loss.</summary>
    public double? SaturatedEta { get; init; }
}
