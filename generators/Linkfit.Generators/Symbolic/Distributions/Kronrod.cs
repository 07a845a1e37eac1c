namespace Linkfit.Symbolic;

/// <summary>Adaptive integration by the 15-point Gauss–Kronrod rule, which needs no library.</summary>
internal static class Kronrod
{
    /// <summary>
    /// A panel is settled when the Gauss rule inside it agrees to this share. The Kronrod rule then has some twelve digits.
    /// </summary>
    private const double Agreement = 1e-8;

    /// <summary>This many halvings close in on a jump to 1e-12 of a panel.</summary>
    private const int MaxDepth = 40;

    /// <summary>The halvings in one panel, which bounds the cost of an integrand that is mostly rounding.</summary>
    private const int MaxHalvings = 200;

    /// <summary>A stretch that adds no more than this share of the total is the last.</summary>
    private const double NegligibleShare = 1e-15;

    // The nodes from the ends inward, without the centre. Every second one is a Gauss node.
    private static readonly double[] Nodes =
    [
        0.991455371120812639,
        0.949107912342758525,
        0.864864423359769073,
        0.741531185599394440,
        0.586087235467691130,
        0.405845151377397167,
        0.207784955007898468,
    ];

    // The centre's weight comes last.
    private static readonly double[] KronrodWeights =
    [
        0.022935322010529225,
        0.063092092629978553,
        0.104790010322250184,
        0.140653259715525919,
        0.169004726639267903,
        0.190350578064785410,
        0.204432940075298892,
        0.209482141084727828,
    ];

    private static readonly double[] GaussWeights =
    [
        0.129484966168869693,
        0.279705391489276668,
        0.381830050505118945,
        0.417959183673469388,
    ];

    /// <summary>
    /// The area from a place toward a limit on either side, in stretches that double in width until one adds nothing.
    /// </summary>
    /// <returns>The area, and whether there was still more of it at the limit.</returns>
    public static (double Area, bool ReachedLimit) Outward(
        Func<double, double> f,
        double from,
        double limit,
        double width
    )
    {
        double area = 0;
        double size = 0;
        for (; from != limit; width *= 2)
        {
            double to = limit > from ? Math.Min(limit, from + width) : Math.Max(limit, from - width);
            if (to == from)
                continue;
            int halvingsLeft = MaxHalvings;
            double part = Refine(f, Math.Min(from, to), Math.Max(from, to), size, depth: 0, ref halvingsLeft);
            area += part;
            size += Math.Abs(part);
            if (!(Math.Abs(part) > NegligibleShare * size))
                return (area, ReachedLimit: false);
            from = to;
        }
        return (area, ReachedLimit: true);
    }

    private static double Refine(
        Func<double, double> f,
        double from,
        double to,
        double size,
        int depth,
        ref int halvingsLeft
    )
    {
        double centre = (from + to) / 2;
        double half = (to - from) / 2;
        double atCentre = f(centre);
        double kronrod = KronrodWeights[Nodes.Length] * atCentre;
        double gauss = GaussWeights[Nodes.Length / 2] * atCentre;
        for (int k = 0; k < Nodes.Length; k++)
        {
            double pair = f(centre - half * Nodes[k]) + f(centre + half * Nodes[k]);
            kronrod += KronrodWeights[k] * pair;
            gauss += k % 2 == 1 ? GaussWeights[k / 2] * pair : 0;
        }

        size = Math.Max(size, half * Math.Abs(kronrod));
        bool disagrees = half * Math.Abs(kronrod - gauss) > Agreement * size;
        if (!disagrees || depth == MaxDepth || halvingsLeft-- <= 0)
            return half * kronrod;
        double left = Refine(f, from, centre, size, depth + 1, ref halvingsLeft);
        return left + Refine(f, centre, to, size, depth + 1, ref halvingsLeft);
    }
}
