using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>The mean of a response as a formula in the linear predictors.</summary>
/// <param name="Of">Gives the formula's steps from theirs.</param>
/// <param name="Low">For a family the lower end of η's domain, and for a density that of the response's range.</param>
/// <param name="High">The upper end.</param>
/// <param name="AtLow">The limit of a family's mean at the lower end, or a density's mean where its formula falls below that.</param>
/// <param name="AtHigh">The same for the upper end.</param>
internal sealed record MeanFormula(Func<Step[], Step> Of, double Low, double High, double AtLow, double AtHigh)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The mean of a built-in family, which is the inverse of its link.</summary>
    public static MeanFormula OfBuiltIn(string name, Link link)
    {
        bool isProportion = name is "binomial" or "quasibinomial";
        bool isSigned = name == "gaussian";
        (double low, double high, double atLow, double atHigh) = link switch
        {
            Link.Identity when isProportion => (0, 1, 0, 1),
            Link.Identity when isSigned => (-Infinity, Infinity, -Infinity, Infinity),
            Link.Identity or Link.Sqrt => (0, Infinity, 0, Infinity),
            Link.Log when isProportion => (-Infinity, 0, 0, 1),
            Link.Log => (-Infinity, Infinity, 0, Infinity),
            Link.Inverse when isSigned => (-Infinity, Infinity, Infinity, -Infinity),
            Link.Inverse or Link.InverseSquare => (0, Infinity, Infinity, 0),
            _ => (-Infinity, Infinity, 0d, 1d),
        };
        return new(etas => LinkSteps.Inverse(link, etas[0]), low, high, atLow, atHigh);
    }

    /// <summary>A family's mean, which is NaN outside its domain.</summary>
    /// <param name="eta">The linear predictor.</param>
    /// <param name="mayBeInfinite">Whether some coefficient is infinite.</param>
    public Step OfFamily(Step eta, bool mayBeInfinite)
    {
        Step mean = Of([eta]);
        if (mayBeInfinite || double.IsFinite(Low))
            mean = If(Less(Low, eta), mean, Unless(Less(eta, Low - Limits.BoundaryTolerance), AtLow));
        if (mayBeInfinite || double.IsFinite(High))
            mean = If(Less(eta, High), mean, Unless(Less(High + Limits.BoundaryTolerance, eta), AtHigh));
        return mean;
    }

    /// <summary>A density's mean. A formula such as s/(a − 1) gives an impossible one where there is none.</summary>
    public Step OfDensity(Step[] etas)
    {
        Step mean = Of(etas);
        Step isTooLow = double.IsFinite(Low) ? Less(mean, Low) : False;
        Step isTooHigh = double.IsFinite(High) ? Less(High, mean) : False;
        return If(isTooLow, AtLow, If(isTooHigh, AtHigh, mean));
    }
}
