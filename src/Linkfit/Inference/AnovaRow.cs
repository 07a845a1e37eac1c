namespace Linkfit;

/// <summary>One term's line in an analysis of deviance.</summary>
/// <param name="Term">The term.</param>
/// <param name="Deviance">The deviance that it accounts for.</param>
/// <param name="ResidualDeviance">That of the model up to this term, or without it.</param>
/// <param name="Test">Chi-square, or F when the dispersion is estimated. See also <see cref="IsWald"/>.</param>
public sealed record AnovaRow(string Term, double Deviance, double ResidualDeviance, TestResult Test)
{
    /// <summary>
    /// Whether the test is Wald's, as it is under a sandwich covariance, and owes nothing to the deviance.
    /// </summary>
    public bool IsWald { get; init; }

    /// <summary>Whether the model's estimated size was held fixed while its coefficients were refitted.</summary>
    public bool HoldsSizeFixed { get; init; }

    internal bool HoldsPowerFixed { get; init; }

    internal bool IsPenalised { get; init; }
}
