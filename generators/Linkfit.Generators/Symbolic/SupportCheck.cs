using static Linkfit.Symbolic.Finding;
using static Linkfit.Symbolic.PartEvaluator;

namespace Linkfit.Symbolic;

/// <summary>
/// Tests that a declared density suits its support: its mean lies there, and b(y) is not negative there.
/// </summary>
internal sealed class SupportCheck(PartEvaluator parts, ThetaGrid grid, ResponseRange? range, Interpreter interpreter)
{
    /// <summary>
    /// Some θ may be out of range, as a negative rate is under the identity link. It is a fault if all are.
    /// </summary>
    public Finding? CheckMean()
    {
        // With a statistic, the implied mean is not that of y.
        bool canRun = parts.CanEvaluate(Part.ImpliedMean) && parts.CanEvaluate(Part.A) && grid.IsAvailable;
        if (!canRun || parts.Has(Part.T) || range is not { } responses)
            return null;
        double[] points = [.. grid.UsablePoints(Part.ImpliedMean).Where(theta => parts.At(Part.A, theta) >= 0)];
        if (points.Length == 0 || points.Any(theta => responses.Contains(parts.At(Part.ImpliedMean, theta))))
            return null;

        double shown = points[points.Length / 2];
        string message =
            $"A and Q imply a mean of {Text(parts.At(Part.ImpliedMean, shown))} at theta = {Text(shown)}, which is "
            + $"outside the Support {responses.Support}, as it is at every theta tried. Check their signs, and the Support.";
        return new(Fault.MeanOutsideSupport, Part.Q, message);
    }

    public Finding? CheckB()
    {
        if (!parts.CanEvaluate(Part.B) || range is not { } responses)
            return null;
        foreach (double y in responses.Samples())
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
}
