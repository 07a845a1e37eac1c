using Linkfit.CompilerServices;

namespace Linkfit.Fitting;

/// <summary>
/// Reaches an optimum near or on the edge of the domain, where step halving would stall. A barrier −τ·log(distance to
/// the edge) is added for each row and τ is lowered tenfold at a time. On the edge, the distance falls with τ.
/// </summary>
internal sealed unsafe class Barrier(RowObjective objective, FamilyKernel family, int[] columns)
{
    private const int Stages = 12;

    private readonly double low = family.Domain.Low, high = family.Domain.High;
    private double strength;

    public static double Clearance(Evaluation at, EtaDomain domain) => Math.Min(at.Sums.LeastEta - domain.Low, domain.High - at.Sums.GreatestEta);

    public (Descent Descent, bool OnEdge) Run(Evaluation start, Action<Evaluation>? visit)
    {
        var descent = new Descent(Outcome.Converged, start, null, null, 0);
        double scale = start.Scale, before = 0, clearance = 0;
        int iterations = 0;
        for (int stage = 1; stage <= Stages; stage++)
        {
            strength = scale * Math.Pow(0.1, stage);
            objective.Model = Rows;
            Descent next = new Newton(objective, columns) { Enough = _ => 1e-3 * strength, MaxIterations = 100 }.Run(objective.Evaluate(descent.At.Beta, Information.Observed));
            objective.Model = family.Irls;
            iterations += next.Iterations;

            // Late on, the distance can sink into the rounding of Xβ. The stage before is then as near as doubles go.
            if (next.Outcome != Outcome.Converged && stage > 8)
                break;
            (descent, before, clearance) = (next, clearance, Clearance(next.At, family.Domain));
            visit?.Invoke(objective.Evaluate(descent.At.Beta, Information.None));
            if (next.Outcome != Outcome.Converged)
                break;
            scale = next.At.Scale > 0 ? Math.Min(scale, next.At.Scale) : scale;
        }
        objective.TryUseQr();
        Evaluation end = objective.Evaluate(descent.At.Beta, Information.Expected);
        return (new(descent.Outcome, end, end.IsValid ? end.Factor(columns) : null, null, iterations), clearance < 0.7 * before);
    }

    private RowSums Rows(in RowBlock rows, bool observed)
    {
        RowSums sums = family.Irls(rows, observed);
        double loss = 0, magnitude = 0;
        for (int i = 0; i < rows.Count && rows.Prior[i] > 0; i++)
        {
            // An infinite bound adds nothing.
            double above = 1 / (rows.Eta[i] - low), below = 1 / (high - rows.Eta[i]);
            double term = 2 * strength * ((above > 0 ? Math.Log(above) : 0) + (below > 0 ? Math.Log(below) : 0));
            rows.Score[i] += strength * (above - below);
            rows.Weight[i] += strength * (above * above + below * below);
            (loss, magnitude) = (loss + term, magnitude + Math.Abs(term));
        }
        return sums with { Loss = sums.Loss + loss, Magnitude = sums.Magnitude + magnitude };
    }
}
