using static Linkfit.Symbolic.Finding;
using static Linkfit.Symbolic.PartEvaluator;

namespace Linkfit.Symbolic;

/// <summary>
/// Tests that a declared density suits its support: its mean lies there, and b(y) is not negative there.
/// </summary>
internal sealed class SupportCheck(PartEvaluator parts, ThetaGrid grid, SupportKind support, Interpreter interpreter)
{
    /// <summary>Off the round numbers where a formula is special, and over four orders of magnitude.</summary>
    private static readonly double[] Amounts = [0.013, 0.37, 0.83, 1.7, 3.1, 7.3, 29, 130];

    private static readonly double[] Counts = [0, 1, 2, 3, 4, 5, 8, 13, 30, 100];

    public static bool IsPossibleMean(double mean, SupportKind support) =>
        support switch
        {
            SupportKind.Real => true,
            SupportKind.Proportion => mean is >= 0 and <= 1,
            SupportKind.PositiveCounts => mean >= 1,
            _ => mean >= 0,
        };

    /// <summary>
    /// Some θ may be out of range, as a negative rate is under the identity link. It is a fault if all are.
    /// </summary>
    public Finding? CheckMean()
    {
        if (!parts.CanEvaluate(Part.ImpliedMean) || !parts.CanEvaluate(Part.A) || !grid.IsAvailable)
            return null;
        double[] points = [.. grid.UsablePoints(Part.ImpliedMean).Where(theta => parts.At(Part.A, theta) >= 0)];
        if (points.Length == 0 || points.Any(theta => IsPossibleMean(parts.At(Part.ImpliedMean, theta), support)))
            return null;

        double shown = points[points.Length / 2];
        string message =
            $"A and Q imply a mean of {Text(parts.At(Part.ImpliedMean, shown))} at theta = {Text(shown)}, which is "
            + $"outside the Support {support}, as it is at every theta tried. Check their signs, and the Support.";
        return new(Fault.MeanOutsideSupport, Part.Q, message);
    }

    public Finding? CheckB()
    {
        if (!parts.CanEvaluate(Part.B))
            return null;
        foreach (double y in Responses())
        {
            double b = interpreter.Set(Sym.Y, y).Set(Sym.Phi, 1).Evaluate(parts[Part.B]);
            if (!(b < 0 && IsFinite(b)))
                continue;
            string message =
                $"B is {Text(b)} at y = {Text(y)}, but a density cannot be negative, so the log-likelihood and AIC "
                + "will be wrong. Check its sign, and the Support.";
            return new(Fault.NegativeB, Part.B, message);
        }
        return null;
    }

    private IEnumerable<double> Responses() =>
        support switch
        {
            SupportKind.Counts => Counts,
            SupportKind.PositiveCounts => Counts.Skip(1),
            SupportKind.Proportion => Amounts.Select(amount => amount / (1 + amount)),
            SupportKind.Real => Amounts.Concat(Amounts.Select(amount => -amount)),
            _ => Amounts,
        };
}
