namespace Linkfit.CompilerServices;

/// <summary>Finds the ends of a family's <see cref="EtaDomain"/>, and a point between them.</summary>
/// <remarks>
/// The support and the link give a first interval. Where the declaration does not say how far η may go, the formulas
/// do, by ceasing to be defined.
/// </remarks>
internal sealed class EtaDomainSearch
{
    /// <summary>The first step outward from the anchor. Each one after it is twice as long.</summary>
    private const double FirstStep = 0.5;

    /// <summary>An end beyond this is as good as infinite, since no η so large has a digit after its point.</summary>
    private const double StepLimit = 1e15;

    /// <summary>Enough halvings to narrow a step to 1e-18 of its length.</summary>
    private const int Bisections = 60;

    /// <summary>A finite declared end is tried this share of the way back to the anchor.</summary>
    private const double InsideShare = 1e-9;

    /// <summary>Bisection only approaches an end at 0, so one that it leaves this near is taken to be 0.</summary>
    private const double ZeroEndTolerance = 1e-15;

    /// <summary>
    /// The first tries for an anchor: of either sign and of moderate, small and large size. The first are not round,
    /// since a formula is likelier to be singular at a round number.
    /// </summary>
    private static readonly double[] UsualAnchors = [0.37, -0.37, 1.7, -1.7, 0.01, -0.01, 30, -30];

    private readonly FamilyKernel family;
    private readonly double declaredLow;
    private readonly double declaredHigh;

    public EtaDomainSearch(FamilyKernel family)
    {
        this.family = family;
        (declaredLow, declaredHigh) = DeclaredEnds(family);
        if (family.HasBounds)
            (declaredLow, declaredHigh) = WithinBounds(declaredLow, declaredHigh);
        Anchor = FindAnchor();
    }

    /// <summary>A point at which the formulas are defined, or NaN if none was found.</summary>
    public double Anchor { get; }

    public (double Low, double High) FindEnds()
    {
        // Formulas that cannot cancel cannot change sign either.
        if (!family.IsGuarded)
            return (declaredLow, declaredHigh);
        return (FindEndToward(declaredLow), FindEndToward(declaredHigh));
    }

    /// <summary>The interval of η that follows from the support and the link alone.</summary>
    private static (double Low, double High) DeclaredEnds(FamilyKernel family)
    {
        if (family.ThetaIsMean)
        {
            (double leastMean, double greatestMean) = PossibleMeans(family.Support, family.Link);
            double etaOfLeast = family.At(Quantity.Link, y: 0, leastMean);
            double etaOfGreatest = family.At(Quantity.Link, y: 0, greatestMean);

            // False for a NaN, and for 1/θ on the whole line, which takes both ends to 0.
            bool endsDiffer = etaOfLeast < etaOfGreatest || etaOfGreatest < etaOfLeast;
            if (endsDiffer)
                return (Math.Min(etaOfLeast, etaOfGreatest), Math.Max(etaOfLeast, etaOfGreatest));
        }

        bool etaIsPositive = family.Link is Link.Sqrt or Link.InverseSquare;
        return (etaIsPositive ? 0 : double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>The means that the support allows and the link accepts.</summary>
    private static (double Least, double Greatest) PossibleMeans(Support support, Link link)
    {
        (double least, double greatest) = support switch
        {
            Support.Real => (double.NegativeInfinity, double.PositiveInfinity),
            Support.Proportion => (0.0, 1.0),
            Support.PositiveCounts => (1.0, double.PositiveInfinity),
            _ => (0.0, double.PositiveInfinity),
        };

        bool takesProbabilities = link is Link.Logit or Link.Probit or Link.CLogLog or Link.LogLog or Link.Cauchit;
        bool takesPositives = link is Link.Log or Link.Sqrt or Link.InverseSquare;
        if (takesProbabilities || takesPositives)
            least = Math.Max(least, 0);
        if (takesProbabilities)
            greatest = Math.Min(greatest, 1);
        return (least, greatest);
    }

    // The checks' own range of θ has the declared bounds in it, with those of the link and the support.
    private (double Low, double High) WithinBounds(double low, double high)
    {
        (double least, double greatest) = family.Declared.ThetaBounds();
        if (family.Link == Link.Inverse && greatest > 0)
            least = Math.Max(least, 0);
        double etaOfLeast = family.At(Quantity.Link, y: 0, least);
        double etaOfGreatest = family.At(Quantity.Link, y: 0, greatest);

        // A custom link may have no value at an end that was not declared.
        double inside = family.At(Quantity.Link, y: 0, Math.Clamp(1, least + Inset(), greatest - Inset()));
        bool rises = etaOfLeast < inside || inside < etaOfGreatest;
        (double first, double last) = rises ? (etaOfLeast, etaOfGreatest) : (etaOfGreatest, etaOfLeast);
        return (double.MaxNumber(low, first), double.MinNumber(high, last));

        double Inset() => Math.Min(1, (greatest - least) / 4);
    }

    private double FindAnchor()
    {
        double middle = (declaredLow + declaredHigh) / 2;
        double[] candidates = [.. UsualAnchors, declaredLow + 1, declaredHigh - 1, middle];
        return candidates.FirstOrDefault(eta => IsInDeclaredInterval(eta) && IsDefinedAt(eta), double.NaN);
    }

    /// <summary>Where the formulas cease to be defined on the way to a declared end, or else that end.</summary>
    private double FindEndToward(double declaredEnd)
    {
        double defined = Anchor;
        for (double step = FirstStep; step < StepLimit; step *= 2)
        {
            double next = defined + Math.CopySign(step, declaredEnd - Anchor);
            if (!IsInDeclaredInterval(next))
                return IsUndefinedJustInside(declaredEnd) ? Bisect(defined, undefined: declaredEnd) : declaredEnd;
            if (family.IsSurelyUndefinedAt(next))
                return Bisect(defined, undefined: next);
            defined = next;
        }
        return declaredEnd;
    }

    private bool IsUndefinedJustInside(double end) => family.IsSurelyUndefinedAt(end + InsideShare * (Anchor - end));

    private double Bisect(double defined, double undefined)
    {
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (defined + undefined) / 2;
            if (family.IsSurelyUndefinedAt(middle))
                undefined = middle;
            else
                defined = middle;
        }
        return Math.Abs(defined) < ZeroEndTolerance ? 0 : defined;
    }

    private bool IsInDeclaredInterval(double eta) => eta > declaredLow && eta < declaredHigh;

    /// <summary>Whether the formulas give a possible variance and mean, and for a density a loss.</summary>
    private bool IsDefinedAt(double eta)
    {
        double mean = family.At(Quantity.Mean, y: 0, eta);
        double variance = family.At(Quantity.Variance, y: 0, eta);
        bool hasPossibleMean = family.Support == Support.Real || mean >= 0;
        if (!(variance >= 0 && hasPossibleMean))
            return false;

        // Every support includes the response 1.
        return family.IsQuasi || !double.IsNaN(family.At(Quantity.Loss, y: 1, eta));
    }
}
