using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

// The fused pass runs on vectors with error bounds. The rows that fail them are left out, and then added one by one.
internal sealed unsafe partial class GuardedKernel<TFormulas>
{
    /// <summary>
    /// A loss that may be out by e counts as having terms of this times e, whose rounding would be as large.
    /// </summary>
    private const double MagnitudePerError = 1e15;

    internal override RowSums Irls(in RowBlock rows, bool observed, int lanes)
    {
        // Quadrature goes row by row anyway.
        if (Integral is not null)
            return base.Irls(rows, observed, lanes);

        RowSums sums = lanes switch
        {
            8 => SafeRowsByVectors<Lanes512>(rows, observed),
            4 => SafeRowsByVectors<Lanes256>(rows, observed),
            2 => SafeRowsByVectors<Lanes128>(rows, observed),
            _ => SafeRowsByVectors<Scalar>(rows, observed),
        };
        if (!Domain.Contains(sums))
            return RowSums.OutsideDomain;

        for (int i = 0; i < rows.Count && double.IsFinite(sums.Loss); i++)
        {
            if (double.IsNaN(rows.Score[i]))
                sums += DoubtfulRow(rows, i, observed);
        }
        return sums;
    }

    internal override RowSums SaturatedLoss(in RowBlock rows) => SaturatedLossByRows(rows);

    internal override void Map(Quantity quantity, double* input, double* output, int count)
    {
        for (int i = 0; i < count; i++)
            output[i] = At(quantity, y: 0, input[i]);
    }

    /// <summary>Sums the rows that doubles get right, and marks each of the others with a score of NaN.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private RowSums SafeRowsByVectors<T>(RowBlock rows, bool observed)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        T loss = 0;
        T magnitude = 0;
        T pearson = 0;
        T leastEta = double.PositiveInfinity;
        T greatestEta = double.NegativeInfinity;
        for (int i = 0; i < rows.Count; i += T.Count)
        {
            T eta = T.Load(rows.Eta + i);
            RowTerms<Bounded<T>> terms = bounded.Terms(T.Load(rows.Y + i), eta);
            T doubt = bounded.DoubtOf(terms, eta, observed);

            T prior = T.Load(rows.Prior + i);
            T score = prior * terms.Score.Value;
            T.WhereZero(doubt, score, double.NaN).Store(rows.Score + i);
            (prior * (observed ? terms.Curvature : terms.Information).Value).Store(rows.Weight + i);

            T rowMagnitude = T.Max(terms.Magnitude.Value, MagnitudePerError * terms.Loss.Error);
            loss += T.WhereZero(doubt, prior * terms.Loss.Value, 0);
            magnitude += T.WhereZero(doubt, prior * rowMagnitude, 0);
            pearson += T.WhereZero(doubt, score * (terms.Score.Value / terms.Information.Value), 0);
            leastEta = T.Min(leastEta, eta);
            greatestEta = T.Max(greatestEta, eta);
        }

        (double least, double greatest) = LaneMath.Extremes(leastEta, greatestEta);
        return new(loss.Sum(), magnitude.Sum(), pearson.Sum(), least, greatest);
    }

    private RowSums DoubtfulRow(in RowBlock rows, int i, bool observed)
    {
        double prior = rows.Prior[i];
        if (prior == 0)
        {
            rows.Score[i] = 0;
            rows.Weight[i] = 0;
            return RowSums.Empty;
        }

        RowTerms<double> terms = AccurateTerms(rows.Y[i], rows.Eta[i], observed);
        rows.Score[i] = prior * terms.Score;
        rows.Weight[i] = prior * (observed ? terms.Curvature : terms.Information);

        // No step can be taken from a score or weight that overflows, so the loss must not look acceptable.
        bool onlyDerivativesOverflow = !double.IsFinite(rows.Score[i] + rows.Weight[i]) && double.IsFinite(terms.Loss);
        return RowSums.Empty with
        {
            Loss = onlyDerivativesOverflow ? double.PositiveInfinity : prior * terms.Loss,
            Magnitude = prior * terms.Magnitude,
            Pearson = terms.Score == 0 ? 0 : rows.Score[i] * (terms.Score / terms.Information),
        };
    }

    // Nearly always one run in extended precision serves for all the terms.
    private RowTerms<double> AccurateTerms(double y, double eta, bool observed)
    {
        RowTerms<Bounded<Wide>> wide = bounded.Terms<Wide>(y, eta);
        if (bounded.DoubtOf<Wide>(wide, eta, observed).Value == 0)
        {
            return new(
                wide.Score.Value.Value,
                wide.Information.Value.Value,
                wide.Curvature.Value.Value,
                wide.Loss.Value.Value,
                Math.Max(wide.Magnitude.Value.Value, MagnitudePerError * wide.Loss.Error.Value)
            );
        }

        double loss = At(Quantity.Loss, y, eta);
        if (!double.IsFinite(loss))
            return new(score: 0, information: 0, curvature: 0, loss, magnitude: 0);

        // A loss that happens to be zero is still made of terms, which set the scale at which a fit has converged.
        double information = At(Quantity.Information, y: 0, eta);
        double magnitude = MagnitudePerError * Judged<Scalar>.Tolerance * Math.Abs(loss) + Math.Min(1, information);
        double curvature = observed ? At(Quantity.Curvature, y, eta) : double.NaN;
        return new(At(Quantity.Score, y, eta), information, curvature, loss, magnitude);
    }
}
