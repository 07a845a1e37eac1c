using MathNet.Numerics.Integration;

namespace Linkfit.Numerics;

/// <summary>Adaptive Gauss–Legendre integration of smooth functions.</summary>
internal static class Quadrature
{
    /// <summary>The rule's points, which make it exact for a polynomial of degree 19.</summary>
    private const int RulePoints = 10;

    /// <summary>
    /// After this many halvings in one integral no panel is split again, which bounds a rough integrand's cost.
    /// </summary>
    private const int MaxHalvings = 2000;

    /// <summary>
    /// A panel is settled when its halves agree with the whole to this share. Their sum is then used, which for a
    /// smooth function is better still.
    /// </summary>
    private const double AgreementTolerance = 1e-11;

    /// <summary>
    /// A panel narrower than this share of its distance from 0 is not split again. It is a judgement, which gives up
    /// very sharp features so as not to chase the integrand's rounding.
    /// </summary>
    private const double MinRelativeWidth = 1e-3;

    /// <summary>
    /// The most stretches toward a limit. Doubled this often, their width is still short of overflow at 2¹⁰²⁴.
    /// </summary>
    private const int MaxStretches = 900;

    /// <summary>A stretch that adds no more than this share of the total, a few rounding errors, is the last.</summary>
    private const double NegligibleShare = 1e-15;

    /// <summary>
    /// If the last stretch still adds more than this share, the integral diverges. It is looser than
    /// <see cref="NegligibleShare"/> because the doubles before a finite bound can run out first.
    /// </summary>
    private const double DivergentShare = 1e-7;

    /// <summary>One panel's points resolve eˣ over this width.</summary>
    private const double FirstStretch = 8;

    private static readonly GaussLegendreRule Rule = new(intervalBegin: 0, intervalEnd: 1, order: RulePoints);

    public static double Integrate(Func<double, double> f, double from, double to)
    {
        int halvingsLeft = MaxHalvings;
        double whole = IntegratePanel(f, from, to);
        return Refine(f, from, to, whole, ref halvingsLeft);
    }

    /// <summary>
    /// The integral of a function whose features lie near its start. It is taken in stretches that double in width, since
    /// the points of one long panel could all miss them.
    /// </summary>
    public static double IntegrateOutward(Func<double, double> f, double from, double to)
    {
        double total = 0;
        for (double width = Math.Max(FirstStretch, Math.Abs(from)); width < Math.Abs(to - from); width *= 2)
        {
            double next = from + Math.CopySign(width, to - from);
            total += Integrate(f, from, next);
            from = next;
        }
        return total + Integrate(f, from, to);
    }

    /// <summary>
    /// The integral out to a bound that may be infinite or singular. It is taken in stretches that double in width
    /// toward an infinite bound, or halve the way to a finite one, and is infinite when their parts do not shrink.
    /// </summary>
    public static double IntegrateToLimit(Func<double, double> f, double from, double bound)
    {
        double total = 0;
        double lastPart = 0;
        double width = 1;
        for (int stretch = 0; stretch < MaxStretches; stretch++)
        {
            double to = double.IsInfinity(bound) ? from + Math.CopySign(width, bound) : (from + bound) / 2;
            bool hasRunOutOfDoubles = to == bound || to == from;
            if (hasRunOutOfDoubles)
                break;

            lastPart = Integrate(f, from, to);
            total += lastPart;
            from = to;
            if (!(Math.Abs(lastPart) > NegligibleShare * Math.Abs(total)))
                break;
            width *= 2;
        }

        bool converges = Math.Abs(lastPart) <= DivergentShare * Math.Abs(total);
        if (converges)
            return total;
        return Math.CopySign(double.PositiveInfinity, f(from) * (bound - from));
    }

    /// <summary>
    /// Improves on the estimate for a whole panel by halving it, and its halves in turn, until they agree.
    /// </summary>
    private static double Refine(Func<double, double> f, double from, double to, double whole, ref int halvingsLeft)
    {
        double middle = (from + to) / 2;
        double left = IntegratePanel(f, from, middle);
        double right = IntegratePanel(f, middle, to);
        halvingsLeft--;

        bool disagrees = Math.Abs(left + right - whole) > AgreementTolerance * (Math.Abs(left) + Math.Abs(right));
        bool isNarrow = Math.Abs(to - from) < MinRelativeWidth * Math.Abs(middle);
        bool shouldSplit = disagrees && !isNarrow && halvingsLeft > 0;
        if (!shouldSplit)
            return left + right;

        double refinedLeft = Refine(f, from, middle, left, ref halvingsLeft);
        double refinedRight = Refine(f, middle, to, right, ref halvingsLeft);
        return refinedLeft + refinedRight;
    }

    /// <summary>One use of the rule.</summary>
    private static double IntegratePanel(Func<double, double> f, double from, double to)
    {
        double width = to - from;
        double sum = 0;
        for (int k = 0; k < Rule.Order; k++)
            sum += Rule.GetWeight(k) * f(from + width * Rule.GetAbscissa(k));
        return sum * width;
    }
}
