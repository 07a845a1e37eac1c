using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// A subsample's estimate and its information scaled up, so that a large fit's early, wild iterations are cheap.
/// </summary>
internal sealed record WarmStart(double[] Beta, Triangle Factor)
{
    /// <summary>A sound subsample converges sooner. One that does not is given up.</summary>
    public const int MaxIterations = 8;

    /// <summary>The subsample is taken in runs of a whole block, which are read as fast as any other rows.</summary>
    private const int RunLength = DesignBlock.Capacity;

    /// <summary>
    /// One run in this many is kept, so that all the subsample's passes together cost less than one full pass.
    /// </summary>
    private const int Thinning = 16;

    /// <summary>With fewer runs the whole fit is quick anyway, and sorted data would be sampled too coarsely.</summary>
    private const int MinRuns = 12;

    /// <summary>With fewer rows for each coefficient the subsample's estimate is too rough to save a pass.</summary>
    private const int MinRowsPerColumn = 20;

    /// <summary>
    /// A rare level may have no rows or no events in the subsample. This many rows' worth of ridge holds it near zero.
    /// </summary>
    private const int ShrinkageRows = 20;

    /// <summary>Null when the problem is small or the subsample unsound.</summary>
    public static WarmStart? Find(
        Observations data,
        FamilyKernel family,
        int[] columns,
        double[]? ridge,
        Resources resources
    )
    {
        if (SubsampleOf(data, columns.Length) is not { } part)
            return null;

        double share = (double)part.Rows.Count / data.Rows.Count;

        using var objective = new RowObjective(part, family, resources);
        Evaluation constant = new Starts(part, objective, family, columns).Constant(Information.Expected);
        objective.Ridge = WithShrinkage(ridge?.Select(value => value * share).ToArray(), part.Design, constant);
        var newton = new Newton(objective, columns)
        {
            MaxIterations = MaxIterations,
            MaxBlocked = 1,
            WellConditionedOnly = true,

            // Sampling error is worth a decrement of about p, so there is no point in going much below that.
            SufficientDecrement = at => at.Scale * columns.Length,
        };
        Descent descent = newton.Run(objective.WithRidge(constant));
        return descent is { Outcome: Outcome.Converged, Factor: Triangle factor }
            ? new(descent.Beta, factor.Scaled(1 / share))
            : null;
    }

    /// <summary>The rows to take a start from. Null when the problem is too small for that to pay.</summary>
    public static Observations? SubsampleOf(Observations data, int columns)
    {
        int runs = data.Rows.Count / (RunLength * Thinning);
        bool isTooSmall = runs < MinRuns || runs * RunLength < MinRowsPerColumn * columns;
        return isTooSmall || data.Design.IsAbsorbing ? null : data.On(Subsample(data.Rows, runs));
    }

    private static RowSet Subsample(RowSet rows, int runs)
    {
        if (rows.Paged is { } paged)
            return new(paged.Thinned(RunLength, Thinning));

        int[] kept = new int[runs * RunLength];
        for (int i = 0; i < kept.Length; i++)
        {
            (int run, int place) = Math.DivRem(i, RunLength);
            kept[i] = rows[run * RunLength * Thinning + place];
        }
        return rows with { List = kept };
    }

    private static double[]? WithShrinkage(double[]? ridge, Design design, Evaluation constant)
    {
        IEnumerable<FactorBlock> plainFactors = design.Factors.Where(factor => factor.IsPlain);
        int[] levels =
        [
            .. plainFactors.SelectMany(factor => factor.Columns).Where(column => column != SlotLayout.NoColumn),
        ];
        if (levels.Length == 0 || !design.HasIntercept)
            return ridge;

        double informationPerRow = constant.Matrix![0] / design.RowCount;
        ridge ??= new double[design.Size];
        foreach (int level in levels)
            ridge[level] += ShrinkageRows * informationPerRow;
        return ridge;
    }
}
