using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>Finds coefficients at which every row's likelihood is defined.</summary>
internal sealed class Starts(Observations data, RowObjective objective, FamilyKernel family, int[] columns)
{
    /// <summary>A response on the edge of the means is moved this far inside, as R does with a Poisson zero.</summary>
    private const double EdgeShift = 0.1;

    /// <summary>
    /// The first search for a valid start aims every η within this share of the room around the target.
    /// </summary>
    private const double TargetShare = 0.9;

    /// <summary>
    /// A search stops when its step is a thousandth of the margin that it aims for. This is that, squared.
    /// </summary>
    private const double SearchTolerance = 1e-6;

    /// <summary>A search minimises a piecewise quadratic, which takes a few steps if it can succeed at all.</summary>
    private const int SearchIterations = 60;

    /// <summary>Rows that are already inside keep this little weight, so that the step stays determined.</summary>
    private const double InsideWeight = 1e-4;

    /// <summary>
    /// The later searches settle for keeping ever smaller shares of the room between η and the edges.
    /// </summary>
    private static readonly double[] MarginShares = [1e-2, 1e-4, 1e-8];

    private readonly EtaDomain domain = family.Domain;
    private double? centre;

    /// <summary>The mean response, moved inside the means that the link can reach.</summary>
    private double Centre => centre ??= FindCentre();

    public Evaluation? IfValid(double[] beta, Information information = Information.Observed)
    {
        Evaluation at = objective.Evaluate(beta, information);
        return at.IsValid ? at : null;
    }

    /// <summary>A start with the coefficients that may not move set to zero.</summary>
    public double[] WithOthersAtZero(double[] start)
    {
        double[] kept = new double[start.Length];
        foreach (int j in columns)
            kept[j] = start[j];
        return kept;
    }

    /// <summary>R's start: one weighted least-squares step from means near the responses. Null if it fails.</summary>
    public Evaluation? FromResponses(bool wellConditionedOnly) =>
        Regress(weights: null, wellConditionedOnly) is { } beta ? IfValid(beta) : null;

    /// <summary>
    /// The regression of the responses' links, with a given weight for each row in use. Null if it fails.
    /// </summary>
    public double[]? FromLinks(Func<int, double> weights) => Regress(weights, wellConditionedOnly: false);

    /// <summary>Every mean near the mean response, or failing that, anywhere inside the domain.</summary>
    public Evaluation Constant(Information information = Information.Observed) =>
        TryConstant(information)
        ?? throw Error.Data(
            $"No coefficients give every row a mean that the {family.Name} family allows under the "
                + $"{Families.NameOf(family.Link)} link. Add an intercept, check the offset, or choose another link."
        );

    /// <summary>As <see cref="Constant"/>, but null if there are no such coefficients.</summary>
    public Evaluation? TryConstant(Information information = Information.Observed)
    {
        double target = domain.EtaOfMean(Centre);
        double[] beta = new double[objective.Size];
        if (data.Design.HasIntercept && columns is [0, ..])
            beta[0] = target - MeanOffset();
        if (IfValid(beta, information) is { } constant)
            return constant;

        foreach (Interval interval in IntervalsAround(target))
        {
            beta = MoveInto(interval, beta);
            if (IfValid(beta, information) is { } feasible)
                return feasible;
        }
        return null;
    }

    // A row model whose loss is the squared distance of η from an interval.
    private static RowSums DistanceFrom(Interval interval, in RowBlock rows)
    {
        rows.Scores.Clear();
        rows.Weights.Clear();
        double loss = 0;
        for (int i = 0, count = rows.RowsInUse; i < count; i++)
        {
            double gap = Math.Clamp(rows.Etas[i], interval.Low, interval.High) - rows.Etas[i];
            rows.Scores[i] = gap;
            rows.Weights[i] = gap == 0 ? InsideWeight : 1;
            loss += gap * gap;
        }
        return RowSums.Empty with { Loss = loss, Magnitude = loss };
    }

    private double[]? Regress(Func<int, double>? weights, bool wellConditionedOnly)
    {
        double meanResponse = Centre;
        Evaluation regression = objective.WithModel(
            (in rows, _) => WorkingResponses(rows, meanResponse, weights),
            () => objective.Evaluate(new double[objective.Size], Information.Expected)
        );
        if (!regression.IsValid)
            return null;

        Factorisation factor = regression.Factor(columns);
        bool isDefinite = factor.Rank == columns.Length;
        bool isAccurate = !wellConditionedOnly || factor.HasSoundPivots;
        return isDefinite && isAccurate ? factor.Solve(regression.Score) : null;
    }

    private double FindCentre()
    {
        double sum = 0;
        double totalWeight = 0;
        foreach ((_, _, RowSet rows) in data.Rows.Pages(withDesign: false))
        {
            for (int i = 0; i < rows.Count; i++)
            {
                double weight = data.WeightOf(rows[i]);
                sum += weight * data.Y[rows[i]];
                totalWeight += weight;
            }
        }

        double mean = sum / totalWeight;
        bool isReachable = mean > domain.LeastMean && mean < domain.GreatestMean;
        return isReachable ? mean : family.At(Quantity.Mean, 0, domain.Anchor);
    }

    private double MeanOffset()
    {
        if (data.Offset is not { } offset)
            return 0;
        double sum = 0;
        foreach ((_, _, RowSet rows) in data.Rows.Pages(withDesign: false))
        {
            for (int i = 0; i < rows.Count; i++)
                sum += offset[rows[i]];
        }
        return sum / data.Rows.Count;
    }

    private IEnumerable<Interval> IntervalsAround(double target)
    {
        double room = Math.Min(Math.Min(target - domain.Low, domain.High - target), 1 + Math.Abs(target));
        yield return Around(TargetShare * room);
        foreach (double share in MarginShares)
        {
            double margin = share * room;
            yield return domain.IsBounded ? new(domain.Low + margin, domain.High - margin, margin) : Around(margin);
        }

        Interval Around(double margin) => new(target - margin, target + margin, margin);
    }

    private double[] MoveInto(Interval interval, double[] beta)
    {
        // The search has an objective of its own, since it may move to QR, which not every solver can work from.
        using var distance = new RowObjective(data, (in rows, _) => DistanceFrom(interval, rows), objective.Resources)
        {
            Ridge = objective.Ridge,
        };
        var newton = new Newton(distance, columns)
        {
            MaxIterations = SearchIterations,
            SufficientDecrement = _ => SearchTolerance * Math.Pow(interval.Margin, 2),
        };
        return newton.Run(distance.Evaluate(beta, Information.Expected)).Beta;
    }

    // At β = 0, η is the offset, and the score that this leaves is X′W(z − offset) for the working response z.
    private RowSums WorkingResponses(in RowBlock rows, double meanResponse, Func<int, double>? givenWeights)
    {
        Span<double> etas = rows.Etas;
        Span<double> offsets = stackalloc double[etas.Length];
        etas.CopyTo(offsets);

        FillWithStartingMeans(etas, rows, meanResponse);
        if (family.ThetaIsMean)
        {
            family.ApplyLink(rows);
        }
        else
        {
            foreach (ref double value in etas)
                value = domain.EtaOfMean(value);
        }

        RowSums sums = family.Irls(rows, observed: false);
        if (givenWeights is not null)
        {
            rows.Scores.Clear();
            for (int i = 0, count = rows.RowsInUse; i < count; i++)
                rows.Weights[i] = givenWeights(rows.Start + i);
        }
        Span<double> scores = rows.Scores;
        ReadOnlySpan<double> weights = rows.Weights;
        for (int i = 0; i < etas.Length; i++)
            scores[i] += weights[i] * (etas[i] - offsets[i]);
        return sums;
    }

    private void FillWithStartingMeans(Span<double> means, in RowBlock rows, double meanResponse)
    {
        ReadOnlySpan<double> y = rows.Responses;
        if (family.Support == Support.Proportion)
        {
            // Half a success and half a failure are added, as in R. A floor or a ceiling narrows the range.
            double floor = Math.Max(0, domain.LeastMean);
            double range = Math.Min(1, domain.GreatestMean) - floor;
            ReadOnlySpan<double> trials = rows.Priors;
            for (int i = 0; i < means.Length; i++)
                means[i] = floor + range * (trials[i] * y[i] + 0.5) / (trials[i] + 1);
            return;
        }

        double least = domain.LeastMean;
        double greatest = domain.GreatestMean;
        for (int i = 0; i < means.Length; i++)
        {
            if (y[i] <= least)
                means[i] = least + EdgeShift * Math.Min(1, meanResponse - least);
            else if (y[i] >= greatest)
                means[i] = greatest - EdgeShift * Math.Min(1, greatest - meanResponse);
            else
                means[i] = y[i];
        }
    }

    /// <summary>Where a search is to bring every η, and the margin that sets how exactly.</summary>
    private readonly record struct Interval(double Low, double High, double Margin);
}
