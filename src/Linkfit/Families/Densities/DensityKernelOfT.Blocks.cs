using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

// The passes run on vectors with error bounds. The rows that fail them are left out, and then added one by one.
internal sealed unsafe partial class DensityKernel<TFormulas>
{
    /// <summary>
    /// A loss that may be out by e counts as having terms of this times e, whose rounding would be as large.
    /// </summary>
    private const double MagnitudePerError = 1e15;

    internal override RowSums Terms(in DensityBlock rows, bool isRough)
    {
        for (int k = 0; k < Parameters.Length; k++)
        {
            double least = VectorOps.Best.Range(rows.Eta(k), rows.Count).Least;
            if (double.IsNaN(least) || (Parameters[k].NeedsPositiveEta && least <= 0))
                return RowSums.OutsideDomain;
        }

        if (isRough && RoughTerms(rows) is var rough && double.IsFinite(rough.Magnitude))
            return rough;

        RowSums sums = Hardware.Lanes switch
        {
            8 => SafeRowsByVectors<Lanes512>(rows),
            4 => SafeRowsByVectors<Lanes256>(rows),
            2 => SafeRowsByVectors<Lanes128>(rows),
            _ => SafeRowsByVectors<Scalar>(rows),
        };
        for (int i = 0; i < rows.Count && double.IsFinite(sums.Loss); i++)
        {
            if (double.IsNaN(rows.Slope(0)[i]))
                sums += DoubtfulRow(rows, i);
        }
        return sums;
    }

    internal override double SumOfLogs(in DensityBlock rows)
    {
        double* logs = rows.Slope(0);
        switch (Hardware.Lanes)
        {
            case 8:
                SafeLogsByVectors<Lanes512>(rows, logs);
                break;
            case 4:
                SafeLogsByVectors<Lanes256>(rows, logs);
                break;
            default:
                SafeLogsByVectors<Scalar>(rows, logs);
                break;
        }

        double sum = 0;
        for (int i = 0; i < rows.Count && rows.Weights[i] > 0; i++)
        {
            Etas<double> eta = EtasOf(rows, i);
            sum +=
                rows.Weights[i] * (double.IsNaN(logs[i]) ? LogDensity(rows.Y[i], eta[..Parameters.Length]) : logs[i]);
        }
        return sum;
    }

    private RowSums RoughTerms(in DensityBlock rows) =>
        Hardware.Lanes switch
        {
            8 => RowsByVectors<Lanes512>(rows),
            4 => RowsByVectors<Lanes256>(rows),
            2 => RowsByVectors<Lanes128>(rows),
            _ => RowsByVectors<Scalar>(rows),
        };

    /// <summary>The pass without error bounds. Its magnitude is NaN if any slope is not finite.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private RowSums RowsByVectors<T>(DensityBlock rows)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        int count = Parameters.Length;
        Etas<T> eta = default;
        Slopes<T> slopes = default;
        T sum = 0;
        T magnitude = 0;
        for (int i = 0; i < rows.Count; i += T.Count)
        {
            for (int k = 0; k < count; k++)
                eta[k] = T.Load(rows.Eta(k) + i);
            T weight = T.Load(rows.Weights + i);
            T log = weight * formulas.Terms(T.Load(rows.Y + i), eta[..count], slopes);
            sum += log;
            magnitude += T.Abs(log);
            for (int k = 0; k < DensityBlock.SlopeCount(count); k++)
            {
                (weight * slopes[k]).Store(rows.Slope(k) + i);
                magnitude += 0 * slopes[k];
            }
        }
        return RowSums.Empty with { Loss = -2 * sum.Sum(), Magnitude = magnitude.Sum() };
    }

    /// <summary>Sums the rows that doubles get right, and marks each of the others with a first score of NaN.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private RowSums SafeRowsByVectors<T>(DensityBlock rows)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        int count = Parameters.Length;
        Etas<Bounded<T>> eta = default;
        Slopes<Bounded<T>> slopes = default;
        T sum = 0;
        T magnitude = 0;
        for (int i = 0; i < rows.Count; i += T.Count)
        {
            for (int k = 0; k < count; k++)
                eta[k] = Bounded<T>.Exact(T.Load(rows.Eta(k) + i));
            Bounded<T> log = formulas.Terms(Bounded<T>.Exact(T.Load(rows.Y + i)), eta[..count], slopes);
            T doubt = DoubtOf(log, scale: 1) + DoubtOfSlopes<T>(slopes);

            T weight = T.Load(rows.Weights + i);
            T.WhereZero(doubt, weight * slopes[0].Value, double.NaN).Store(rows.Slope(0) + i);
            for (int k = 1; k < DensityBlock.SlopeCount(count); k++)
                (weight * slopes[k].Value).Store(rows.Slope(k) + i);
            sum += T.WhereZero(doubt, weight * log.Value, 0);
            magnitude += T.WhereZero(doubt, weight * T.MultiplyAdd(log.Error, MagnitudePerError, T.Abs(log.Value)), 0);
        }
        return RowSums.Empty with { Loss = -2 * sum.Sum(), Magnitude = magnitude.Sum() };
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void SafeLogsByVectors<T>(DensityBlock rows, double* logs)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        Etas<Bounded<T>> eta = default;
        for (int i = 0; i < rows.Count; i += T.Count)
        {
            for (int k = 0; k < Parameters.Length; k++)
                eta[k] = Bounded<T>.Exact(T.Load(rows.Eta(k) + i));
            Bounded<T> log = formulas.LogDensity(Bounded<T>.Exact(T.Load(rows.Y + i)), eta[..Parameters.Length]);
            T.WhereZero(DoubtOf(log, scale: 1), log.Value, double.NaN).Store(logs + i);
        }
    }

    private Etas<double> EtasOf(in DensityBlock rows, int i)
    {
        Etas<double> eta = default;
        for (int k = 0; k < Parameters.Length; k++)
            eta[k] = rows.Eta(k)[i];
        return eta;
    }

    private RowSums DoubtfulRow(in DensityBlock rows, int i)
    {
        Etas<double> eta = EtasOf(rows, i);
        Slopes<double> room = default;
        Span<double> slopes = room[..DensityBlock.SlopeCount(Parameters.Length)];
        double weight = rows.Weights[i];
        double log = weight == 0 ? 0 : Resolve(Formula.Terms, rows.Y[i], eta[..Parameters.Length], slopes);

        // No step can be taken from a slope that overflows, so the loss must not look acceptable.
        for (int k = 0; k < slopes.Length; k++)
        {
            rows.Slope(k)[i] = weight * slopes[k];
            log = double.IsFinite(rows.Slope(k)[i]) ? log : double.NaN;
        }
        return RowSums.Empty with { Loss = -2 * weight * log, Magnitude = weight * Math.Abs(log) };
    }
}
