namespace Linkfit;

/// <summary>The range that a coefficient must keep within.</summary>
/// <param name="Low">Its least value, or −∞.</param>
/// <param name="High">Its greatest value, or ∞.</param>
public sealed record Bound(double Low, double High)
{
    /// <summary>A bound from below.</summary>
    public static Bound AtLeast(double low) => new(low, double.PositiveInfinity);

    /// <summary>A bound from above.</summary>
    public static Bound AtMost(double high) => new(double.NegativeInfinity, high);
}

/// <summary>The way that a term's part of the linear predictor must go, as its column or level rises.</summary>
public enum Monotonicity
{
    /// <summary>It never falls.</summary>
    Increasing,

    /// <summary>It never rises.</summary>
    Decreasing,
}

/// <summary>A bound or a monotone term of a fit, and whether it held the estimates back.</summary>
/// <param name="Description">Such as "width at least 0.1" or "age increasing".</param>
/// <param name="Ties">Where it binds, such as "width = 0.1", or "young = middle" for two levels.</param>
public sealed record Constraint(string Description, IReadOnlyList<string> Ties)
{
    /// <summary>Whether the estimates lie on its edge.</summary>
    public bool Binds => Ties.Count > 0;

    /// <summary>The constraint in one line.</summary>
    public override string ToString() =>
        Binds ? $"{Description}: binds at {Spelling.List(Ties)}" : $"{Description}: does not bind";
}
