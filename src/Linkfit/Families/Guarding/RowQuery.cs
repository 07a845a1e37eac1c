namespace Linkfit.CompilerServices;

/// <summary>One quantity that is wanted of one row.</summary>
internal readonly record struct RowQuery(Quantity Quantity, double Y, double Eta)
{
    /// <summary>The dispersion, for a log-density.</summary>
    public double Phi { get; init; } = 1;

    /// <summary>For a deviance, the η that fits y best, or null to use the closed form of the least loss.</summary>
    public double? SaturatedEta { get; init; }

    /// <summary>For a loss, an amount that is taken from it before it is rounded.</summary>
    public double Less { get; init; }
}
