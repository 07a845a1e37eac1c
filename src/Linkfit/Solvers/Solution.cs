using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>Where the solving ended, and what it learnt about the columns on the way.</summary>
internal sealed record Solution(Outcome Outcome, double[] Beta, int Iterations)
{
    /// <summary>
    /// The last evaluation, which covers only the rows that are not separated. Null when none remain.
    /// </summary>
    public Evaluation? At { get; init; }

    /// <summary>The factor of the information there, with any ridge.</summary>
    public Factorisation? Factor { get; init; }

    public int[] Aliased { get; init; } = [];

    /// <summary>See <see cref="LinearPredictor.NullVectors"/>.</summary>
    public double[][] NullVectors { get; init; } = [];

    /// <summary>The coefficients without a finite estimate.</summary>
    public int[] Infinite { get; init; } = [];

    /// <summary>The separating directions. Each moves only rows that those before it leave alone.</summary>
    public double[][] Directions { get; init; } = [];

    public int SeparatedRows { get; init; }

    /// <summary>At an optimum on the boundary, a row this near to the edge is on it but for rounding.</summary>
    public double? EdgeWidth { get; init; }

    public bool OnBoundary => EdgeWidth is not null;

    /// <summary>The places of the inequalities that hold as equalities.</summary>
    public int[] Binding { get; init; } = [];

    /// <summary>Under inequalities, the degrees of freedom that they and any penalty leave.</summary>
    public double? ConstrainedRank { get; init; }

    public Maximum Maximum { get; init; }

    /// <summary>Whether a finite optimum was reached.</summary>
    public bool Converged => Outcome == Outcome.Converged && Directions.Length == 0;

    public LinearPredictor Predictor => new(Beta, Directions) { NullVectors = NullVectors };

    public static Solution Of(Descent descent) =>
        new(descent.Outcome, descent.Beta, descent.Iterations)
        {
            At = descent.At,
            Factor = descent.At.Information == Information.Expected ? descent.Factor : null,
        };

    /// <summary>This solution of some columns, as one of the whole design with the others at zero.</summary>
    public Solution Spread(ColumnSelection selection, double[]? ridge)
    {
        double[] beta = selection.Spread(Beta);
        return this with
        {
            Beta = beta,
            At = At?.Spread(selection, ridge),
            Factor = (Factor as Triangle)?.Within(beta.Length, selection.Columns),
        };
    }

    public Solution WithAliasing(Rank rank) =>
        this with
        {
            Aliased = rank.Aliased,
            NullVectors = rank.ScaledNullVectors(),
        };

    /// <summary>
    /// The solution of a whole sample, given this one of the rows that a direction does not separate.
    /// </summary>
    public Solution WithSeparation(SeparatingDirection separation, int separatedRows, int[] infinite) =>
        this with
        {
            Infinite = [.. infinite.Union(Infinite).Order()],
            Directions = [.. separation.Directions, .. Directions],
            SeparatedRows = SeparatedRows + separatedRows,
        };

    /// <summary>The same separation, by directions that move no more coefficients than they must.</summary>
    public Solution WithFewestInfinite(Observations data, EtaDomain domain, Resources resources)
    {
        // Levels that are separated on their own are as few as can be already, and other directions might break a
        // constraint.
        if (Infinite.Length < 2 || ConstrainedRank is not null || data.Design.IsAbsorbing)
            return this;
        var search = new FewestColumns(data.Design, row => domain.UnboundedSideOf(data.Y[row]), resources);
        return this with { Directions = search.Restate(Directions) };
    }

    /// <summary>The coefficients as reported: infinite where separated, and NaN where aliased.</summary>
    public double[] Reported(Func<int, double> columnBound)
    {
        double[] values = [.. Beta];
        foreach (int j in Infinite)
            values[j] = LimitOf(j, columnBound(j));
        foreach (int j in Aliased)
            values[j] = double.NaN;
        return values;
    }

    /// <summary>
    /// The trace of the hat matrix over the coefficients that are not zero: a penalised fit's degrees of freedom.
    /// </summary>
    public double EffectiveRank()
    {
        if (Factor is not { } factor)
            return Infinite.Length + Beta.Count(value => value != 0);
        if (At?.Ridge is not { } ridge)
            return Infinite.Length + factor.Rank;
        return Infinite.Length + factor.Rank - factor.Shrinkage(ridge);
    }

    // The first direction that moves a coefficient gives its sign. One that none moves, yet no row determines, is NaN.
    private double LimitOf(int column, double bound)
    {
        double part = Directions.Select(direction => direction[column]).FirstOrDefault(d => Math.Abs(d) * bound > 1);
        return part * double.PositiveInfinity;
    }
}
