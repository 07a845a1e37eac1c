using System.Runtime.CompilerServices;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit.CompilerServices;

/// <summary>
/// Runs one density's formulas with a bound on their error, and again with more digits where that is too large.
/// </summary>
/// <remarks>This file works on one row at a time.</remarks>
internal sealed partial class DensityKernel<TFormulas>(
    TFormulas formulas,
    string name,
    Support support,
    FormulaTraits traits,
    string metadata,
    (string Name, double Value)[] constants
) : DensityKernel(name, support, traits, metadata, constants)
    where TFormulas : struct, IDensityFormulas
{
    /// <summary>
    /// The share that a bound may reach. Bounds on the gamma functions are some hundred times their errors, so about
    /// eleven digits are right.
    /// </summary>
    private const double Tolerance = 1e-9;

    /// <summary>The same for a mean, which scoring code must match to twelve digits.</summary>
    private const double MeanTolerance = 1e-12;

    /// <summary>The slopes of the most parameters: four scores and ten pairs.</summary>
    private const int MaxSlopes = 14;

    /// <summary>The second resolves a difference of ordinary numbers down to the least double.</summary>
    private static readonly int[] Accuracies = [256, 1200];

    private enum Formula
    {
        Terms,
        LogDensity,
        Mean,
    }

    internal override double LogDensity(double y, ReadOnlySpan<double> eta) =>
        Resolve(Formula.LogDensity, y, eta, slopes: []);

    internal override double RoughLogDensity(double y, ReadOnlySpan<double> eta)
    {
        Etas<Bounded<Scalar>> exact = Exact<Scalar>(eta);
        Bounded<Scalar> rough = formulas.LogDensity<Bounded<Scalar>>(y, exact[..eta.Length]);
        return rough.IsRoughlyKnown(out double value) ? value : LogDensity(y, eta);
    }

    internal override T MeanOf<T>(ReadOnlySpan<T> eta) => formulas.Mean(eta);

    internal override double DeclaredMean(ReadOnlySpan<double> eta)
    {
        Etas<Bounded<Scalar>> exact = Exact<Scalar>(eta);
        Bounded<Scalar> mean = formulas.Mean<Bounded<Scalar>>(exact[..eta.Length]);
        if (mean.Error.Sum() < MeanTolerance * Math.Abs(mean.Value.Sum()))
            return mean.Value.Sum();
        return Attempt<Wide>(Formula.Mean, y: 0, eta, slopes: [], x => x.Value)
            ?? Resolve(Formula.Mean, y: 0, eta, slopes: []);
    }

    private protected override double[] SlopesAt(double y, double[] eta)
    {
        double[] slopes = new double[DensityBlock.SlopeCount(eta.Length)];
        Resolve(Formula.Terms, y, eta, slopes);
        return slopes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T DoubtOf<T>(Bounded<T> x, T scale)
        where T : struct, IRounded<T>, ILanes<T> =>
        T.WhereLess(x.Error, T.MultiplyAdd(T.Abs(x.Value) + scale, Tolerance, double.Epsilon), 0, 1);

    private static Etas<Bounded<T>> Exact<T>(ReadOnlySpan<double> eta)
        where T : struct, IRounded<T>, ILanes<T>
    {
        Etas<Bounded<T>> exact = default;
        for (int k = 0; k < eta.Length; k++)
            exact[k] = eta[k];
        return exact;
    }

    // A score may rightly vanish, so it is judged against the root of its information, and against 1 where η has no units.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T DoubtOfSlopes<T>(ReadOnlySpan<Bounded<T>> slopes)
        where T : struct, IRounded<T>, ILanes<T>
    {
        int count = Parameters.Length;
        Etas<T> scales = default;
        T doubt = 0;
        for (int j = 0; j < count; j++)
        {
            T root = T.Sqrt(slopes[DensityBlock.PlaceOfPair(count, j, j)].LeastSize);
            scales[j] = root + slopes[j].LeastSize + (Parameters[j].IsUnitless ? 1 : 0);
            doubt += DoubtOf(slopes[j], scales[j]);
            for (int k = 0; k <= j; k++)
                doubt += DoubtOf(slopes[DensityBlock.PlaceOfPair(count, j, k)], scales[j] * scales[k]);
        }
        return doubt;
    }

    // Where no precision resolves a value, it is a pole or a zero of the density, or else it is not known.
    private double Resolve(Formula formula, double y, ReadOnlySpan<double> eta, Span<double> slopes)
    {
        if (Attempt<Scalar>(formula, y, eta, slopes, x => x.Sum()) is { } inDoubles && !double.IsNaN(inDoubles))
            return inDoubles;
        if (Attempt<Wide>(formula, y, eta, slopes, x => x.Value) is { } inWide)
            return inWide;
        if (formula != Formula.Terms && Unguarded(formula, y, eta) is var plain && !double.IsFinite(plain))
            return plain;
        foreach (int accuracy in Accuracies)
        {
            BigFloat.Accuracy = accuracy;
            if (Attempt<BigFloat>(formula, y, eta, slopes, x => x.Value) is { } inMany)
                return inMany;
        }
        slopes.Fill(double.NaN);
        return double.NaN;
    }

    private double Unguarded(Formula formula, double y, ReadOnlySpan<double> eta)
    {
        Wide[] wide = Array.ConvertAll(eta.ToArray(), value => (Wide)value);
        return (formula == Formula.Mean ? formulas.Mean<Wide>(wide) : formulas.LogDensity<Wide>(y, wide)).Value;
    }

    // Null if a bound is too large. A NaN is an answer: the formula is undefined.
    private double? Attempt<T>(
        Formula formula,
        double y,
        ReadOnlySpan<double> eta,
        Span<double> slopes,
        Func<T, double> toDouble
    )
        where T : struct, IRounded<T>, ILanes<T>
    {
        Etas<Bounded<T>> exact = Exact<T>(eta);
        Slopes<Bounded<T>> bounded = default;
        Bounded<T> result = formula switch
        {
            Formula.Terms => formulas.Terms<Bounded<T>>(y, exact[..eta.Length], bounded),
            Formula.LogDensity => formulas.LogDensity<Bounded<T>>(y, exact[..eta.Length]),
            _ => formulas.Mean<Bounded<T>>(exact[..eta.Length]),
        };
        for (int k = 0; k < slopes.Length; k++)
            slopes[k] = toDouble(bounded[k].Value);

        T doubt = DoubtOf(result, scale: formula == Formula.Mean ? 0 : 1);
        if (formula == Formula.Terms)
            doubt += DoubtOfSlopes<T>(bounded);
        double value = toDouble(result.Value);
        return double.IsNaN(value) || toDouble(doubt) == 0 ? value : null;
    }

    [InlineArray(DeclaredParameter.MaxCount)]
    private struct Etas<T>
    {
        private T first;
    }

    [InlineArray(MaxSlopes)]
    private struct Slopes<T>
    {
        private T first;
    }
}
