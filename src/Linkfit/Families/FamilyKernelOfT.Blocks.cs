using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

// The loops over a block of rows. The sums are taken on whole vectors, and taken again row by row if that overflowed or
// the loss needs quadrature.
internal unsafe partial class FamilyKernel<TFormulas>
{
    /// <summary>
    /// Quadrature is good to about 13 digits, not 16, so its loss counts as having terms this much larger.
    /// </summary>
    private const double QuadratureErrorFactor = 1e3;

    internal override RowSums Irls(in RowBlock rows, bool observed, int lanes)
    {
        RowSums sums = lanes switch
        {
            8 => IrlsByVectors<Lanes512>(rows, observed),
            4 => IrlsByVectors<Lanes256>(rows, observed),
            2 => IrlsByVectors<Lanes128>(rows, observed),
            _ => IrlsByVectors<Scalar>(rows, observed),
        };

        if (!Domain.Contains(sums))
            return RowSums.OutsideDomain;
        if (double.IsFinite(sums.Loss) && quadrature.Value is null)
            return sums;
        return IrlsByRows(rows, observed, sums);
    }

    internal override RowSums SaturatedLoss(in RowBlock rows)
    {
        RowSums sums = Hardware.Lanes switch
        {
            8 => SaturatedLossByVectors<Lanes512>(rows),
            4 => SaturatedLossByVectors<Lanes256>(rows),
            2 => SaturatedLossByVectors<Lanes128>(rows),
            _ => SaturatedLossByVectors<Scalar>(rows),
        };

        if (double.IsFinite(sums.Loss) && quadrature.Value is null)
            return sums;
        return SaturatedLossByRows(rows);
    }

    internal override void Map(Quantity quantity, double* input, double* output, int count)
    {
        switch (Hardware.Lanes)
        {
            case 8:
                MapByVectors<Lanes512>(quantity, input, output, count);
                break;
            case 4:
                MapByVectors<Lanes256>(quantity, input, output, count);
                break;
            default:
                MapByVectors<Scalar>(quantity, input, output, count);
                break;
        }
    }

    /// <summary>The fused pass in doubles. Its loss is NaN if any score or weight is not finite.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private RowSums IrlsByVectors<T>(RowBlock rows, bool observed)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        bool wantsPearson = EstimatesDispersion;
        T loss = 0;
        T magnitude = 0;
        T pearson = 0;

        // Only whether this sum is finite matters: it tests every score and weight without a branch.
        T scoresAndWeights = 0;
        T leastEta = double.PositiveInfinity;
        T greatestEta = double.NegativeInfinity;
        for (int i = 0; i < rows.Count; i += T.Count)
        {
            T eta = T.Load(rows.Eta + i);
            RowTerms<T> terms = formulas.Irls(T.Load(rows.Y + i), eta);

            T prior = T.Load(rows.Prior + i);
            T score = prior * terms.Score;
            T weight = prior * (observed ? terms.Curvature : terms.Information);
            score.Store(rows.Score + i);
            weight.Store(rows.Weight + i);

            loss = T.MultiplyAdd(prior, terms.Loss, loss);
            magnitude = T.MultiplyAdd(prior, terms.Magnitude, magnitude);

            // (y − μ)²/V is the squared score over the expected information.
            if (wantsPearson)
                pearson += T.WhereZero(score, then: 0, otherwise: score * (terms.Score / terms.Information));
            scoresAndWeights += score + weight;
            leastEta = T.Min(leastEta, eta);
            greatestEta = T.Max(greatestEta, eta);
        }

        (double least, double greatest) = LaneMath.Extremes(leastEta, greatestEta);
        double totalLoss = double.IsFinite(scoresAndWeights.Sum()) ? loss.Sum() : double.NaN;
        return new(totalLoss, magnitude.Sum(), pearson.Sum(), least, greatest);
    }

    /// <summary>
    /// The pass again, with extended precision or quadrature. Of the first sums it keeps the range of η.
    /// </summary>
    private RowSums IrlsByRows(in RowBlock rows, bool observed, RowSums vectorSums)
    {
        Quantity information = observed ? Quantity.Curvature : Quantity.Information;
        double loss = 0;
        double magnitude = 0;
        double pearson = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            double y = rows.Y[i];
            double eta = rows.Eta[i];
            double prior = rows.Prior[i];
            if (prior == 0)
            {
                rows.Score[i] = 0;
                rows.Weight[i] = 0;
                continue;
            }

            QuasiIntegral? integral = quadrature.Value;
            double score = At(Quantity.Score, y, eta);
            double rowLoss = prior * (integral is null ? At(Quantity.Loss, y, eta) : integral.Loss(y, eta));
            rows.Score[i] = prior * score;
            rows.Weight[i] = prior * At(information, y, eta);

            // No step can be taken from a score or weight that overflows, so the loss must not look acceptable.
            bool onlyDerivativesOverflow = !double.IsFinite(rows.Score[i] + rows.Weight[i]) && double.IsFinite(rowLoss);
            loss += onlyDerivativesOverflow ? double.PositiveInfinity : rowLoss;
            magnitude += Math.Abs(rowLoss) * (integral is null ? 1 : QuadratureErrorFactor);
            if (score != 0)
                pearson += prior * score * (score / At(Quantity.Information, y, eta));
        }
        return vectorSums with { Loss = loss, Magnitude = magnitude, Pearson = pearson };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowSums SaturatedLossByVectors<T>(RowBlock rows)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        T loss = 0;
        T magnitude = 0;
        for (int i = 0; i < rows.Count; i += T.Count)
        {
            T prior = T.Load(rows.Prior + i);
            loss += prior * formulas.SaturatedLoss(T.Load(rows.Y + i), out T rowMagnitude);
            magnitude += prior * rowMagnitude;
        }
        return RowSums.Empty with { Loss = loss.Sum(), Magnitude = magnitude.Sum() };
    }

    protected RowSums SaturatedLossByRows(in RowBlock rows)
    {
        double loss = 0;
        double magnitude = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            double prior = rows.Prior[i];
            bool isPadding = !(prior > 0);
            if (isPadding)
                break;

            double y = rows.Y[i];
            double unitLoss = quadrature.Value is { } integral ? integral.SaturatedLoss(y) : SaturatedLossAt(y, out _);
            double rowLoss = prior * unitLoss;
            loss += rowLoss;
            magnitude += Math.Abs(rowLoss);
        }
        return RowSums.Empty with { Loss = loss, Magnitude = magnitude };
    }

    private void MapByVectors<T>(Quantity quantity, double* input, double* output, int count)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        for (int i = 0; i < count; i += T.Count)
            Evaluate<T>(quantity, y: 0, T.Load(input + i)).Store(output + i);
    }
}
