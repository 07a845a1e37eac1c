using static Linkfit.Symbolic.Finding;
using static Linkfit.Symbolic.PartEvaluator;

namespace Linkfit.Symbolic;

/// <summary>
/// Tests a declaration on a grid of θ. A check whose formulas hold a constant that the interpreter has no value for
/// is skipped: that is how the build leaves it to the family's first use.
/// </summary>
internal sealed class DeclarationChecks
{
    // A link that saturates loses digits far out, so it is inverted only where |θ| is between these.
    private const double SmallestInvertedTheta = 0.05;
    private const double LargestInvertedTheta = 8;

    private static readonly string[] MembersInTheta = [Part.Q, Part.A, Part.Variance];

    private readonly PartEvaluator parts;
    private readonly ThetaGrid grid;
    private readonly NormalisationCheck normalisation;
    private readonly SupportCheck supportCheck;
    private readonly bool thetaIsMean;
    private readonly ResponseRange? range;
    private readonly Func<Expr, string>? print;

    /// <param name="parts">The family's formulas, under the names in <see cref="Part"/>.</param>
    /// <param name="support">The values that y can take.</param>
    /// <param name="thetaIsMean">Whether the declaration claims that θ is the mean.</param>
    /// <param name="interpreter">Holds the values of the family's constants, where they are known.</param>
    /// <param name="print">Shows a formula in a message. Without it, a message shows the formula's value.</param>
    public DeclarationChecks(
        Dictionary<string, Expr> parts,
        SupportKind support,
        bool thetaIsMean,
        Interpreter interpreter,
        Func<Expr, string>? print = null
    )
    {
        this.parts = new(parts, interpreter);
        this.thetaIsMean = thetaIsMean;
        this.print = print;
        grid = new(this.parts, thetaIsMean);
        range = ResponseRange.Of(support, this.parts);
        normalisation = new(this.parts, grid, range, interpreter);
        supportCheck = new(this.parts, grid, range, interpreter);
    }

    /// <summary>The first error. Later checks would only repeat it in other words.</summary>
    public Finding? FirstError() =>
        CheckBounds() ?? CheckLink() ?? CheckDefined() ?? CheckMonotone() ?? CheckMean() ?? CheckVariance();

    /// <summary>The first fault that still lets a family be built.</summary>
    public Finding? FirstWarning() => supportCheck.CheckMean() ?? supportCheck.CheckB() ?? normalisation.Run();

    /// <summary>The error for bounds that leave no response, if they do.</summary>
    public static Finding? CheckRange(ResponseRange? range)
    {
        if (range is not { } bounds || bounds.Low < bounds.High)
            return null;
        string message = $"The bounds leave y no room: it would run from {Text(bounds.Low)} to {Text(bounds.High)}.";
        return new(Fault.Undefined, Part.LowestY, message);
    }

    private Finding? CheckBounds()
    {
        const string NoTheta = "The bounds leave theta no room within what the link and the Support allow.";
        return CheckRange(range) ?? (grid.IsEmpty ? new(Fault.Undefined, Part.LowestTheta, NoTheta) : null);
    }

    private Finding? CheckLink()
    {
        if (!parts.CanEvaluate(Part.G) || !parts.CanEvaluate(Part.InverseG))
            return null;
        double[] domain = [.. grid.Points().Where(theta => IsFinite(parts.At(Part.G, theta)))];
        if (domain.Length == 0)
        {
            const string NeverFinite = "G is not finite for any theta tried. Check it against the family's Support.";
            return new(Fault.LinkNotInverse, Part.G, NeverFinite);
        }

        // A link such as the square root serves only half the real line: the positive half, if it has any of that.
        bool domainIsNegative = domain[domain.Length - 1] < 0;
        foreach (double theta in domain)
        {
            bool isModerate = Math.Abs(theta) is > SmallestInvertedTheta and < LargestInvertedTheta;
            bool isOnServedHalf = theta > 0 || domainIsNegative;
            if (!isModerate || !isOnServedHalf)
                continue;
            double roundTrip = parts.InverseLinkAt(parts.At(Part.G, theta));
            bool isOnlyRounding = IsFinite(roundTrip) && !parts.RoundTripKeepsDigitsAt(theta);
            if (IsClose(roundTrip, theta) || isOnlyRounding)
                continue;
            string message =
                $"InverseG(G({Text(theta)})) is {Text(roundTrip)}. "
                + "Solve eta = G(theta) for theta and return that from InverseG.";
            return new(Fault.LinkNotInverse, Part.InverseG, message);
        }
        return null;
    }

    private Finding? CheckDefined()
    {
        if (!grid.IsAvailable)
            return null;
        foreach (string member in MembersInTheta.Where(parts.CanEvaluate))
        {
            if (grid.Points().Any(theta => IsDefinedAt(member, theta)))
                continue;
            string fault = member == Part.A ? "negative or undefined" : "undefined";
            string message =
                $"{member} is {fault} for every theta tried. Check its signs, the family's Support and its constants.";
            return new(Fault.Undefined, member, message);
        }
        return null;
    }

    private bool IsDefinedAt(string member, double theta)
    {
        double value = parts.At(member, theta);

        // A is a factor of the density, so it may not be negative either.
        return member == Part.A ? value >= 0 : !double.IsNaN(value);
    }

    private Finding? CheckMonotone()
    {
        bool canRun = parts.Has(Part.Q) && parts.CanEvaluate(Part.QSlope) && grid.IsAvailable;
        if (!canRun)
            return null;
        double[] points = grid.UsablePoints(Part.QSlope);
        double[] rising = [.. points.Where(theta => parts.At(Part.QSlope, theta) > 0)];
        double[] falling = [.. points.Where(theta => parts.At(Part.QSlope, theta) < 0)];
        if (rising.Length == 0 && falling.Length == 0)
        {
            const string Constant =
                "Q is constant. It must be the function of theta that multiplies y in the log of the density.";
            return new(Fault.QNotMonotone, Part.Q, Constant);
        }
        if (rising.Length == 0 || falling.Length == 0)
            return null;
        string message =
            $"Q rises at theta = {Text(rising[0])} and falls at {Text(falling[0])}. "
            + "Make it monotone, or choose a Support on which it is.";
        return new(Fault.QNotMonotone, Part.Q, message);
    }

    private Finding? CheckMean()
    {
        if (!thetaIsMean || !parts.CanEvaluate(Part.ImpliedMean))
            return null;
        foreach (double theta in grid.UsablePoints(Part.ImpliedMean))
        {
            double mean = parts.At(Part.ImpliedMean, theta);
            if (IsClose(mean, theta))
                continue;
            string shown = print is null ? $"{Text(mean)} at theta = {Text(theta)}" : print(parts[Part.ImpliedMean]);
            string message =
                $"A and Q imply {(parts.Has(Part.T) ? "that T(y) has " : "")}a mean of {shown}, not theta. "
                + "Correct them, or set ThetaIsMean = false if theta is another parameter.";
            return new(Fault.MeanIsNotTheta, Part.A, message);
        }
        return null;
    }

    private Finding? CheckVariance()
    {
        if (!parts.CanEvaluate(Part.ImpliedVariance) || !grid.IsAvailable)
            return null;
        double[] points = grid.UsablePoints(Part.ImpliedVariance);

        // A lone zero can be underflow.
        bool vanishesEverywhere = points.All(theta => parts.At(Part.ImpliedVariance, theta) == 0);
        foreach (double theta in points)
        {
            double variance = parts.At(Part.ImpliedVariance, theta);
            if (!vanishesEverywhere && variance >= 0)
                continue;
            bool isQuasi = parts.Has(Part.Variance);
            return isQuasi ? WrongDeclaredVariance(variance, theta) : WrongImpliedVariance(variance, theta);
        }
        return null;
    }

    private static Finding WrongDeclaredVariance(double variance, double mu)
    {
        string message =
            $"The variance is {Text(variance)} at mu = {Text(mu)}. "
            + "Make it positive on the whole Support, or choose a narrower one.";
        return new(Fault.VarianceNotPositive, Part.Variance, message);
    }

    private static Finding WrongImpliedVariance(double variance, double theta)
    {
        string message =
            $"A and Q imply a variance of {Text(variance)} at theta = {Text(theta)}. "
            + "Check their signs: the mean must rise with Q.";
        return new(Fault.VarianceNotPositive, Part.Q, message);
    }
}
