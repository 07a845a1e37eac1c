namespace Linkfit.CompilerServices;

/// <summary>Solves μ(η) = mean, for a family whose θ is not its mean.</summary>
internal sealed class EtaRootFinder(FamilyKernel family, EtaDomain domain)
{
    /// <summary>A guard only: the search ends when its step or its bracket has shrunk to rounding.</summary>
    private const int MaxSteps = 2000;

    /// <summary>The relative step that ends the search: a few units in the last place.</summary>
    private const double StepTolerance = 1e-15;

    /// <summary>
    /// One step in this many heads for the middle of the bracket, in case Newton's steps are only creeping.
    /// </summary>
    private const int BisectionPeriod = 4;

    private readonly Memo<double, double> etaByMean = new();

    /// <summary>The η for a mean that lies strictly between the domain's least and greatest.</summary>
    public double EtaOfMean(double mean) =>
        etaByMean.TryGet(mean, out double known) ? known : etaByMean.Keep(mean, Solve(mean));

    /// <summary>Newton's method from the anchor, inside a bracket that is halved whenever a step leaves it.</summary>
    private double Solve(double mean)
    {
        double low = domain.Inside(domain.Low);
        double high = domain.Inside(domain.High);
        double eta = domain.Anchor;
        for (int step = 1; step <= MaxSteps; step++)
        {
            double excess = family.At(Quantity.Mean, y: 0, eta) - mean;
            bool meanIsTooSmall = excess < 0;
            if (meanIsTooSmall == domain.Rising)
                low = eta;
            else
                high = eta;

            double next = eta - excess / family.At(Quantity.MeanSlope, y: 0, eta);
            if (excess == 0 || Math.Abs(next - eta) <= StepTolerance * Math.Abs(eta))
                break;

            bool isInBracket = next > low && next < high;
            if (!isInBracket || step % BisectionPeriod == 0)
                next = low / 2 + high / 2;
            if (next == low || next == high)
                break;

            // The bracket may start very wide, so the search grows from the anchor: a step at most about doubles |η|.
            double reach = 1 + Math.Abs(eta);
            eta = Math.Clamp(next, eta - reach, eta + reach);
        }
        return eta;
    }
}
