using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>What every fitted model has. It is immutable, and safe to share between threads.</summary>
public abstract class ModelFit
{
    private protected ModelFit(Estimates estimates) => Estimates = estimates;

    /// <summary>The formula as written, or null for a fit to a <see cref="Design"/>.</summary>
    public string? Formula => Estimates.Recipe?.Text;

    /// <summary>For a binary response of two labels, the one whose probability is modelled. Otherwise null.</summary>
    public string? SuccessLabel => BinaryLabels?.Success;

    /// <summary>The estimates with their standard errors, tests and 95% intervals.</summary>
    public CoefficientList Coefficients =>
        field ??= new(Estimates.Wald(Coefficient.DefaultLevel).Take(CoefficientCount));

    /// <summary>Whether a finite optimum was reached. If not, <see cref="Warnings"/> says why.</summary>
    public bool Converged => Estimates.Converged;

    /// <summary>The number of steps that the solver took.</summary>
    public int Iterations => Estimates.Iterations;

    /// <summary>The rows used, each counted by its frequency.</summary>
    public long Observations => Estimates.Observations;

    /// <summary>The rows left out because a value was missing.</summary>
    public int DroppedRows => Estimates.DroppedRows;

    /// <summary>The log-likelihood, computed on first use. It is NaN for a family that has no density.</summary>
    public double LogLikelihood => Estimates.LogLikelihood.Value;

    /// <summary>Akaike's criterion. An estimated dispersion, size or power counts as a parameter.</summary>
    public double Aic => 2 * Estimates.Parameters - 2 * LogLikelihood;

    /// <summary>Schwarz's Bayesian criterion.</summary>
    public double Bic => Math.Log(Observations) * Estimates.Parameters - 2 * LogLikelihood;

    /// <summary>What to know before trusting the fit.</summary>
    public IReadOnlyList<FitWarning> Warnings => Estimates.Warnings.AsReadOnly();

    /// <summary>The points that the solver visited, if <see cref="FitOptions.Trace"/> was set.</summary>
    public IReadOnlyList<Iteration> Trace => Estimates.Trace.AsReadOnly();

    internal Estimates Estimates { get; }

    /// <summary>The labels of a binary response, if it has labels.</summary>
    internal virtual (string Failure, string Success)? BinaryLabels
    {
        get
        {
            string[]? labels = Estimates.Recipe?.Learnt.Levels.GetValueOrDefault(
                Estimates.Recipe.Formula.Response.Label
            );
            return labels is [var failure, var success] ? (failure, success) : null;
        }
    }

    /// <summary>Such as "binomial, logit link".</summary>
    internal abstract string Description { get; }

    /// <summary>How the fit was made, unless it was loaded or made in a database.</summary>
    internal abstract Procedure? Procedure { get; }

    internal virtual Sample? Sample => Procedure?.Sample;

    internal abstract Link LinkUsed { get; }

    /// <summary>Whatever else two fits must share to be nested, such as their strata.</summary>
    internal virtual string Conditioning => "";

    /// <summary>The estimates after these are thresholds.</summary>
    internal virtual int CoefficientCount => Estimates.Names.Length;

    /// <summary>The column of the design that an estimate multiplies. Only an intercept can lack an estimate.</summary>
    internal virtual int ColumnOf(int j) =>
        j + (Estimates.Recipe?.Names.Length ?? Estimates.Names.Length) - Estimates.Names.Length;

    /// <summary>A term's name, with that of its part of the formula if there are several.</summary>
    internal virtual string LabelInPart(string term, int part) => term;

    /// <summary>Refuses a fit that is no free maximum of a likelihood, for reasons of its own kind.</summary>
    internal virtual void RequireLikelihoodTheory(string purpose) { }

    /// <summary>A new copy of the estimates' covariance matrix, with NaN for those that have none.</summary>
    public double[,] CovarianceMatrix()
    {
        int size = Estimates.Names.Length;
        if (size > Limits.Coefficients && Estimates.Covariance?.Parts.Diagonal is not null)
            throw Limits.TooManyFor("A covariance matrix", size);
        (double[][] vectors, double[]? diagonal) = Estimates.Covariance?.Parts ?? new([]);
        double[][] byEstimate = new double[size][];
        double[,] matrix = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            byEstimate[i] = Array.ConvertAll(vectors, vector => vector[i]);
            for (int j = 0; j <= i; j++)
            {
                bool isDefined = !double.IsNaN(Estimates.StdError(i) + Estimates.StdError(j));
                double covariance = isDefined ? VectorOps.Dot(byEstimate[i], byEstimate[j]) : double.NaN;
                matrix[i, j] = covariance;
                matrix[j, i] = covariance;
            }
            matrix[i, i] += diagonal?[i] ?? 0;
        }
        return matrix;
    }

    /// <summary>The model in one line.</summary>
    public override string ToString()
    {
        string model = $"{Formula ?? "Design"} ({Description})";
        return Converged ? model : $"{model}, not converged";
    }
}
