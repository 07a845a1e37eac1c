using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;
using Linkfit.Symbolic;

namespace Linkfit.Fitting;

/// <summary>
/// The deviance and log-likelihood of a sample, to full accuracy. Each η is in the order of the rows in use.
/// </summary>
internal sealed class Likelihood(Sample sample, FamilyKernel family, Resources resources)
{
    /// <summary>A difference of sums that are at most this many times its size keeps ten digits.</summary>
    private const double MaxCancellation = 1e6;

    /// <summary>From here on, the series for Stirling's remainder has full precision.</summary>
    private const double StirlingSeriesFrom = 12;

    /// <summary>The sample's counts, for a caller who asks about them under many families.</summary>
    public CountLikelihood? Counts { get; init; }

    /// <summary>
    /// The loss of a perfect fit. It is undefined for a response that the family cannot produce, which is refused.
    /// </summary>
    public SaturatedLoss Saturated()
    {
        SaturatedLoss saturated = IrlsPass.Saturated(sample, family, resources);
        if (double.IsNaN(saturated.Loss))
            RefuseFirstRow(row => double.IsNaN(family.UnitDeviance(sample.Y[row], family.Domain.Anchor)));
        if (family.IsGuarded && !family.IsQuasi && TellingResponses().Any(HasNoDensity))
            RefuseFirstRow(row => HasNoDensity(sample.ResponseOf(row)));
        return saturated;
    }

    /// <summary>From the last pass's sums, unless they cancel or miss some rows.</summary>
    public double Deviance(Solution solution, SaturatedLoss saturated)
    {
        if (solution is { At: { IsValid: true } at, Directions: [], OnBoundary: false })
        {
            double deviance = at.Sums.Loss - saturated.Loss;
            if (at.Sums.Magnitude + saturated.Magnitude <= MaxCancellation * deviance)
                return deviance;
        }
        return Deviance(solution);
    }

    public double Deviance(Solution solution) => OverPages(page => page.Deviance(page.EtasOf(solution)));

    /// <summary>
    /// A solution's η, with the rows that it fits on the edge put exactly there. A loss can rise from the edge as a root
    /// of the distance, so that even rounding would show.
    /// </summary>
    public double[] EtasOf(Solution solution)
    {
        double[] etas = solution.Predictor.On(sample.Design, sample.Offset, resources);
        if (solution.EdgeWidth is not { } width)
            return etas;

        EtaDomain domain = family.Domain;
        (double atLow, double atHigh) = (domain.MeanAtEnd(isLowEnd: true), domain.MeanAtEnd(isLowEnd: false));
        for (int i = 0; i < etas.Length; i++)
        {
            double y = sample.Y[sample.Rows[i]];
            if (y == atLow && etas[i] - domain.Low <= 2 * width)
                etas[i] = domain.Low;
            else if (y == atHigh && domain.High - etas[i] <= 2 * width)
                etas[i] = domain.High;
        }
        return etas;
    }

    public double Deviance(double[] etas) =>
        Sum(etas, (row, eta) => sample.WeightOf(row) * family.UnitDeviance(sample.Y[row], eta));

    public double[] MeansAt(double[] etas) =>
        Array.ConvertAll(etas, eta => family.At(Quantity.Mean, y: 0, family.Domain.Inside(eta)));

    public double Pearson(double[] etas) => Sum(etas, SquaredPearsonResidual);

    public double Log(Solution solution, double dispersion) =>
        family.HasDensity ? OverPages(page => page.Log(page.EtasOf(solution), dispersion)) : double.NaN;

    public double Log(double[] etas, double dispersion)
    {
        if (!family.HasDensity)
            return double.NaN;
        if (dispersion == 0)
            return double.PositiveInfinity;
        if (family.CompoundPower is { } power)
            return new TweedieLikelihood(sample, MeansAt(etas), resources).Log(power, dispersion);
        if (CountLikelihood.Suits(family) && (Counts ?? new(sample, resources)).Log(family, etas) is { } byVectors)
            return byVectors;

        bool countsTrials = family.CountsTrials;
        return Sum(etas, (row, eta) => sample.FrequencyOf(row) * LogDensity(row, eta, dispersion, countsTrials));
    }

    private double OverPages(Func<Likelihood, double> term) =>
        sample.Rows.Paged is null ? term(this) : sample.Pages.Sum(page => term(new(page, family, resources)));

    // The log-probability of n·y successes in n trials of chance y, in Stirling's form since its terms would cancel.
    private static double LogBinomialAtMode(double n, double y)
    {
        double remainders = StirlingRemainder(n) - StirlingRemainder(n * y) - StirlingRemainder(n * (1 - y));
        return remainders - 0.5 * Math.Log(n * y * (1 - y)) - ScalarFunctions.LogSqrtTwoPi;
    }

    private static double StirlingRemainder(double x) =>
        x >= StirlingSeriesFrom
            ? ScalarFunctions.StirlingRemainder(x)
            : ScalarFunctions.LogGamma(x + 1) - (x + 0.5) * Math.Log(x) + x - ScalarFunctions.LogSqrtTwoPi;

    // b(y) can end a support, as that of a binomial count does at n. A support of amounts is taken to have no gaps.
    private IEnumerable<double> TellingResponses()
    {
        IEnumerable<double> responses = sample.Rows.All.Select(sample.ResponseOf);
        return family.Range.IsDiscrete ? responses.Distinct() : [responses.Min(), responses.Max()];
    }

    private bool HasNoDensity(double y) =>
        !(family.LogDensity(y, family.Domain.Anchor, phi: 1) > double.NegativeInfinity);

    private void RefuseFirstRow(Func<int, bool> isImpossible)
    {
        int row = sample.Rows.All.FirstOrDefault(isImpossible, -1);
        if (row < 0)
            return;
        string name = sample.Recipe?.Formula.Response.Label ?? "y";
        throw Error.Data(
            $"{sample.PlaceOf(row)}: the response {name} is {sample.ResponseOf(row)}, "
                + $"which the family {family.Description} cannot produce."
        );
    }

    // A separated row has neither score nor information, and its residual is zero in the limit.
    private double SquaredPearsonResidual(int row, double eta)
    {
        double score = family.At(Quantity.Score, sample.Y[row], eta);
        return score == 0 ? 0 : sample.WeightOf(row) * score * (score / family.At(Quantity.Information, 0, eta));
    }

    private double LogDensity(int row, double eta, double dispersion, bool countsTrials)
    {
        double y = sample.ResponseOf(row);
        double prior = sample.PriorOf(row);
        if (family.BTakesPhi)
            return family.LogDensity(y, eta, dispersion / prior);

        bool hasBinomialCoefficient = countsTrials && y is > 0 and < 1;
        if (!hasBinomialCoefficient)
            return prior * family.LogDensity(y, eta, 1);
        double trials = sample.TrialsOf(row);
        return prior * (LogBinomialAtMode(trials, y) / trials - family.UnitDeviance(y, eta) / 2);
    }

    // An η on the edge of the domain gives the term's limit, and one beyond it gives NaN.
    private double Sum(double[] etas, Func<int, double, double> term)
    {
        EtaDomain domain = family.Domain;
        Design noColumns = sample.Design.Constant(intercept: false);
        return RowPass.Sum(noColumns, resources, buffers: 0, length: 1, AddBlock)[0];

        void AddBlock(DesignBlock block, double[] total)
        {
            double sum = 0;
            for (int i = 0; i < block.Count; i++)
            {
                double eta = etas[block.Start + i];
                bool isAllowed = eta >= domain.Low && eta <= domain.High;
                sum += isAllowed ? term(block.SourceRow(i), domain.Inside(eta)) : double.NaN;
            }
            total[0] += sum;
        }
    }
}
