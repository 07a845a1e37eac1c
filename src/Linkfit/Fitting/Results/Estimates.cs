using Linkfit.Formulas;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>What every kind of fit has found, all of which a saved model keeps.</summary>
internal sealed record Estimates
{
    public required string[] Names { get; init; }

    public string[]? Classes { get; init; }

    /// <summary>Under a density of several parameters, the one that each coefficient belongs to.</summary>
    public string[]? Owners { get; init; }

    /// <summary>As reported: NaN where aliased, and infinite under separation.</summary>
    public required double[] Values { get; init; }

    public required LinearPredictor Predictor { get; init; }

    public CovarianceRoot? Covariance { get; init; }

    /// <summary>How the covariance was estimated, when not from the information.</summary>
    public string? CovarianceName { get; init; }

    /// <summary>For Wald statistics; infinite for z.</summary>
    public double TestDf { get; init; } = double.PositiveInfinity;

    /// <summary>What AIC counts.</summary>
    public required double Parameters { get; init; }

    public required Lazy<double> LogLikelihood { get; init; }

    public required bool Converged { get; init; }

    public required int Iterations { get; init; }

    public required long Observations { get; init; }

    public int DroppedRows { get; init; }

    public required FitWarning[] Warnings { get; init; }

    /// <summary>Those of the warnings that a sandwich covariance brought, and that another one replaces.</summary>
    public FitWarning[] CovarianceWarnings { get; init; } = [];

    public Iteration[] Trace { get; init; } = [];

    /// <summary>Null for a fit to a bare design.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>Such as "ridge 2", when the likelihood was penalised.</summary>
    public string? Penalty { get; init; }

    /// <summary>A coefficient's name, with its parameter's if it has one.</summary>
    public string NameOf(int j) => Owners is null ? Names[j] : $"{Owners[j]}: {Names[j]}";

    public double StdError(int j) =>
        double.IsFinite(Values[j]) ? Math.Sqrt(Covariance?.Variances[j] ?? double.NaN) : double.NaN;

    public Coefficient[] Wald(double level)
    {
        double critical = Distributions.CriticalValue(level, TestDf);
        var coefficients = new Coefficient[Names.Length];
        for (int j = 0; j < Names.Length; j++)
        {
            Coefficient coefficient = Coefficient.Wald(Names[j], Values[j], StdError(j), TestDf, critical);
            coefficients[j] = coefficient with { Class = Classes?[j], Parameter = Owners?[j] };
        }
        return coefficients;
    }
}
