using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>
/// Computes one quantity with ever more digits until its error bound is small: in doubles, then <see cref="Wide"/>, then
/// <see cref="BigFloat"/>. Where a formula is 0/0, as a continuous Bernoulli's mean is at η = 0, no precision helps, and
/// the value is interpolated from both sides.
/// </summary>
internal sealed class PrecisionLadder<TFormulas>(BoundedFormulas<TFormulas> formulas)
    where TFormulas : struct, IFamilyFormulas
{
    /// <summary>
    /// The spacing of an interpolation in <see cref="Wide"/>. Its sixth power is below the tolerance, and a formula that
    /// cancels to the fifth order still has its digits there.
    /// </summary>
    private const double WideSpacing = 1.0 / 256;

    /// <summary>
    /// An interpolation in <see cref="BigFloat"/> spends this share of the bits on each order that cancels.
    /// </summary>
    private const double SpacingShare = 0.1;

    /// <summary>
    /// The second resolves a difference of ordinary numbers down to the least double, and the third down to its cube.
    /// </summary>
    private static readonly int[] Accuracies = [256, 1200, 3600];

    // Polynomial interpolation at 0 from f(±h) to f(±4h), by weights on f(kh) + f(−kh). Its error is taken to be the
    // change from leaving out the last pair, plus the seventh difference, which shows a pole that the sums hide.
    private static readonly double[] CentreWeights = [56, -28, 8, -1];
    private static readonly double[] EvenErrorWeights = [3.5, -7, 4.5, -1];
    private static readonly double[] OddErrorWeights = [14, -14, 6, -1];

    // Slow answers recur, as a limit does for every row on an edge.
    private readonly Memo<RowQuery, double?> slowAnswers = new();

    /// <summary>The quantity, or NaN where it is undefined. Null if no precision could tell.</summary>
    public double? Resolve(in RowQuery query)
    {
        Judged<Scalar> inDoubles = formulas.Evaluate<Scalar>(query, query.Eta);
        if (inDoubles.Doubt.Sum() == 0)
            return inDoubles.Number.Value.Sum();
        if (Answer(formulas.Evaluate<Wide>(query, query.Eta)) is { } inWide)
            return inWide;

        return slowAnswers.TryGet(query, out double? known) ? known : slowAnswers.Keep(query, ResolveSlowly(query));
    }

    private static double? Answer<T>(Judged<T> judged)
        where T : struct, IExtended<T>, ILanes<T>
    {
        double value = judged.Number.Value.Value;
        return double.IsNaN(value) || judged.Doubt.Value == 0 ? value : null;
    }

    private double? ResolveSlowly(in RowQuery query)
    {
        if (Interpolate<Wide>(query, WideSpacing) is { } interpolated)
            return interpolated;

        foreach (int accuracy in Accuracies)
        {
            BigFloat.Accuracy = accuracy;
            Judged<BigFloat> direct = formulas.Evaluate<BigFloat>(query, query.Eta);
            if (Answer(direct) is { } answer)
                return answer;

            bool mayBeSingular = double.IsNaN(direct.Number.Error.Value);
            double spacing = Math.ScaleB(query.Eta == 0 ? 1 : Math.Abs(query.Eta), -(int)(SpacingShare * accuracy));
            if (mayBeSingular && Interpolate<BigFloat>(query, spacing) is { } limit)
                return limit;
        }
        return null;
    }

    private double? Interpolate<T>(in RowQuery query, double spacing)
        where T : struct, IExtended<T>, ILanes<T>
    {
        Bounded<T> centre = 0;
        T evenError = 0;
        T oddError = 0;
        T scale = 0;
        for (int k = 0; k < CentreWeights.Length; k++)
        {
            T distance = (T)spacing * (k + 1);
            Judged<T> above = formulas.Evaluate(query, query.Eta + distance);
            if (above.Doubt.Value != 0)
                return null;
            Judged<T> below = formulas.Evaluate(query, query.Eta - distance);

            centre += CentreWeights[k] * (above.Number + below.Number);
            evenError += EvenErrorWeights[k] * (above.Number.Value + below.Number.Value);
            oddError += OddErrorWeights[k] * (above.Number.Value - below.Number.Value);
            scale = above.Scale;
        }

        var sum = new Bounded<T>(centre.Value, centre.Error + T.Abs(evenError) + T.Abs(oddError));
        var judged = new Judged<T>(sum / (2 * CentreWeights.Sum()), scale);
        return judged.Doubt.Value == 0 ? judged.Number.Value.Value : null;
    }
}
