using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>
/// Runs a family's formulas with a bound on their error, and says how accurate each result has to be.
/// </summary>
internal readonly struct BoundedFormulas<TFormulas>(TFormulas formulas, Link link)
    where TFormulas : struct, IFamilyFormulas
{
    /// <summary>Where η has no units, a change in it is judged against at least this, even at η = 0.</summary>
    private const double LeastEtaScale = 1e-2;

    /// <summary>
    /// The observed information only steers the steps, so it may lose this factor more than the expected.
    /// </summary>
    private const double CurvatureAllowance = 1e3;

    /// <summary>
    /// A deviance near zero is judged against what this relative change in η would make of it. With the tolerance, that
    /// is about η's last digit.
    /// </summary>
    private const double DevianceEtaShare = 1e-10;

    private readonly double leastEtaScale = link is Link.Identity or Link.Inverse or Link.InverseSquare or Link.Sqrt
        ? 0
        : LeastEtaScale;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowTerms<Bounded<T>> Terms<T>(T y, T eta)
        where T : struct, IRounded<T>, ILanes<T> => formulas.Irls(Bounded<T>.Exact(y), Bounded<T>.Exact(eta));

    /// <summary>0 in each lane whose terms are all good enough for a pass, and more in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T DoubtOf<T>(in RowTerms<Bounded<T>> terms, T eta, bool observed)
        where T : struct, IRounded<T>, ILanes<T>
    {
        // A pass tells its caller the size of the loss's terms, so the loss is judged against that.
        T doubt =
            Score(terms, eta).Doubt
            + new Judged<T>(terms.Information, scale: 0).Doubt
            + new Judged<T>(terms.Loss, terms.Magnitude.LeastSize).Doubt;
        return observed ? doubt + Curvature(terms).Doubt : doubt;
    }

    /// <summary>A query's quantity, at an η that may differ from its own.</summary>
    public Judged<T> Evaluate<T>(in RowQuery query, T at)
        where T : struct, IRounded<T>, ILanes<T>
    {
        var eta = Bounded<T>.Exact(at);
        return query.Quantity switch
        {
            Quantity.Mean => new(formulas.Mean(eta), scale: 0),
            Quantity.MeanSlope => new(formulas.MeanSlope(eta), scale: 0),
            Quantity.MeanBend => new(formulas.MeanBend(eta), scale: 1 / (1 + T.Abs(at))),
            Quantity.Variance => new(formulas.Variance(eta), scale: 0),
            Quantity.Information => new(formulas.Information(eta), scale: 0),
            Quantity.Link => new(formulas.Link(eta), leastEtaScale),
            Quantity.SaturatedLoss => new(formulas.SaturatedLoss<Bounded<T>>(query.Y, out _), scale: 0),
            Quantity.LogDensity => new(formulas.LogLikelihood(query.Y, eta, query.Phi, out _), scale: 0),
            _ => EvaluateTerm(query, at),
        };
    }

    /// <summary>
    /// The quantity as the formulas give it, with no bound, and with infinities where they have poles.
    /// </summary>
    public double Unguarded(in RowQuery query)
    {
        Wide eta = query.Eta;
        Wide value = query.Quantity switch
        {
            Quantity.Mean => formulas.Mean(eta),
            Quantity.MeanSlope => formulas.MeanSlope(eta),
            Quantity.MeanBend => formulas.MeanBend(eta),
            Quantity.Variance => formulas.Variance(eta),
            Quantity.Information => formulas.Information(eta),
            Quantity.Link => formulas.Link(eta),
            Quantity.Score => formulas.Score(query.Y, eta),
            Quantity.Curvature => formulas.Irls(query.Y, eta).Curvature,
            Quantity.Loss or Quantity.Deviance => formulas.Irls(query.Y, eta).Loss,
            Quantity.LogDensity => formulas.LogLikelihood(query.Y, eta, query.Phi, out _),
            _ => double.NaN,
        };
        return value.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Judged<T> Curvature<T>(in RowTerms<Bounded<T>> terms)
        where T : struct, IRounded<T>, ILanes<T> =>
        new(terms.Curvature, CurvatureAllowance * terms.Information.LeastSize);

    // y − μ may rightly vanish. What matters is how far its error would move η, which is the error over the information.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Judged<T> Score<T>(in RowTerms<Bounded<T>> terms, T eta)
        where T : struct, IRounded<T>, ILanes<T> =>
        new(terms.Score, terms.Information.LeastSize * (T.Abs(eta) + leastEtaScale));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Judged<T> EvaluateTerm<T>(in RowQuery query, T eta)
        where T : struct, IRounded<T>, ILanes<T>
    {
        RowTerms<Bounded<T>> terms = Terms(query.Y, eta);
        if (query.Quantity == Quantity.Score)
            return Score(terms, eta);
        if (query.Quantity == Quantity.Curvature)
            return Curvature(terms);

        T change = DevianceEtaShare * (T.Abs(eta) + leastEtaScale);
        T scale = terms.Information.LeastSize * change * change;
        return new(terms.Loss - (query.Quantity == Quantity.Loss ? query.Less : LeastLoss<T>(query)), scale);
    }

    private Bounded<T> LeastLoss<T>(in RowQuery query)
        where T : struct, IRounded<T>, ILanes<T> =>
        query.SaturatedEta is { } eta
            ? Terms<T>(query.Y, eta).Loss
            : formulas.SaturatedLoss<Bounded<T>>(query.Y, out _);
}
