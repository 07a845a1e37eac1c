using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>A likelihood, as the solvers see it: half a deviance to minimise, with its score and information.</summary>
internal abstract class Objective(int size) : IDisposable
{
    public int Size => size;

    /// <summary>Each coefficient's ridge, which <see cref="Evaluate"/> adds.</summary>
    public double[]? Ridge { get; set; }

    /// <summary>Whether the observed information is the one to report too.</summary>
    public virtual bool HasOneInformation => true;

    /// <summary>Whether the information costs so much more than the score that a stale one is worth reusing.</summary>
    public virtual bool InformationIsCostly => false;

    /// <summary>
    /// How many times <see cref="StoppingRule.Tolerance"/> may be added to the decrement at which to stop.
    /// </summary>
    public virtual double ExtraTolerances(Factorisation factor, double scale) => 0;

    /// <summary>Moves from the normal equations to QR, if it can and has not yet.</summary>
    public virtual bool TryUseQr() => false;

    public Evaluation Evaluate(double[] beta, Information information)
    {
        if (information == Information.Observed && HasOneInformation)
            information = Information.Expected;
        return WithRidge(Compute(beta, information));
    }

    /// <summary>Adds the ridge to an evaluation that lacks it.</summary>
    public Evaluation WithRidge(Evaluation at)
    {
        if (Ridge is not { } ridge || !at.IsValid)
            return at;
        at.Ridge = ridge;
        for (int j = 0; j < size; j++)
        {
            at.Penalty += ridge[j] * at.Beta[j] * at.Beta[j] / 2;
            at.Score[j] -= ridge[j] * at.Beta[j];
            at.Matrix?[j * size + j] += ridge[j];
        }
        if (at.Upper is not null)
            Householder.Absorb(at.Upper, size, DiagonalRoot(ridge));
        return at;
    }

    public abstract void Dispose();

    protected abstract Evaluation Compute(double[] beta, Information information);

    // To a QR, a ridge is one more row for each coefficient.
    private double[] DiagonalRoot(double[] ridge)
    {
        double[] root = new double[size * size];
        for (int j = 0; j < size; j++)
            root[j * size + j] = Math.Sqrt(ridge[j]);
        return root;
    }
}
