using Linkfit.Fitting;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>A fitted generalized linear model.</summary>
public sealed class GlmFit : ModelFit
{
    internal GlmFit(Estimates estimates, GlmFacts facts, Training? training)
        : base(estimates)
    {
        Facts = facts;
        Training = training;
    }

    /// <summary>The family. An estimated size or power has been filled in.</summary>
    public IFamily Family => Facts.Family;

    /// <summary>The residual deviance.</summary>
    public double Deviance => Facts.Deviance;

    /// <summary>The deviance with only the offset and any intercept, computed on first use.</summary>
    public double NullDeviance => Facts.NullDeviance.Value;

    /// <summary>
    /// The observations less the coefficients estimated; under a penalty, less their effective number.
    /// </summary>
    public double DfResidual => Facts.DfResidual;

    /// <summary>The degrees of freedom of <see cref="NullDeviance"/>.</summary>
    public double DfNull => Facts.DfNull;

    /// <summary>
    /// φ: 1, or Pearson's X² over <see cref="DfResidual"/>. Under a working correlation it is X² over n.
    /// </summary>
    public double Dispersion => Facts.Dispersion;

    /// <summary>
    /// For a Gaussian fit with the identity link, R² as R's lm() has it: of the response less any offset, about its mean,
    /// or without an intercept about zero. It is null for other fits, and where there is no variation to explain.
    /// </summary>
    public double? RSquared => IsLinearModel && NullDeviance > 0 ? 1 - Deviance / NullDeviance : null;

    /// <summary><see cref="RSquared"/> adjusted for the degrees of freedom, or null if none is left.</summary>
    public double? AdjustedRSquared => DfResidual > 0 ? 1 - (1 - RSquared) * DfNull / DfResidual : null;

    /// <summary>The negative binomial's size with its standard error, when it was estimated.</summary>
    public Coefficient? Size => Facts.Size;

    /// <summary>The Tweedie's power with its standard error, when it was estimated.</summary>
    public Coefficient? Power => Facts.Power;

    /// <summary>Any bounds and monotone terms. If one binds, the estimates have no standard errors.</summary>
    public IReadOnlyList<Constraint> Constraints => Facts.Constraints.AsReadOnly();

    /// <summary>For a fit by estimating equations, the estimate of its working correlation.</summary>
    public double? Correlation => Facts.Correlation?.Estimate;

    /// <summary>For a fit that was just made in a database, how many queries read its rows.</summary>
    public int? Scans => Facts.Scans;

    internal bool HasEstimatedConstant => (Size ?? Power) is not null;

    internal bool IsLinearModel => Family is { Kernel.Name: "gaussian", Link: Link.Identity };

    internal bool IsFirth => Estimates.Penalty == Penalty.FirthName;

    internal GlmFacts Facts { get; }

    internal Training? Training { get; }

    internal bool IsStreamed => Training?.Sample.Rows.Paged is not null;

    internal override Procedure? Procedure => Training is null || IsStreamed ? null : field ??= ProcedureOf(Training);

    internal override Sample? Sample => IsStreamed ? null : Training?.Sample;

    internal override string Description => $"{Family.Kernel.Description}, {Families.NameOf(Family.Link)} link";

    internal override Link LinkUsed => Family.Link;

    /// <summary>η for each row in use.</summary>
    internal double[] FittedEta =>
        field ??= Estimates.Predictor.On(Sample!.Design, Sample.Offset, Training!.Options.Resources);

    /// <summary>
    /// The φ of a row's distribution. Where a family has none, a weight only multiplies the log-density.
    /// </summary>
    internal double DispersionOf(double prior) =>
        Family.Kernel is { BTakesPhi: true } or { CompoundPower: not null } ? Dispersion / prior : 1;

    /// <summary>The rows, for whatever must look at them again.</summary>
    internal Training Rows(string purpose) => Training is null || IsStreamed ? throw WithoutRows(purpose) : Training;

    internal override void RequireLikelihoodTheory(string purpose)
    {
        if (Constraints.FirstOrDefault(constraint => constraint.Binds) is { } binding)
        {
            throw Error.Request(
                $"{purpose} does not hold where a constraint binds ({binding.Description}). Use the bootstrap, or remove it."
            );
        }
        if (Correlation is not null)
        {
            throw Error.Request(
                $"{purpose} needs a likelihood, and a fit under a working correlation has none. Use its Wald tests."
            );
        }
    }

    internal static LinkfitException WithoutRows(string purpose) =>
        Error.Request(
            $"{purpose} needs the rows that were fitted, which a saved model, a streamed fit or a database fit does not hold. "
                + $"Fit the model to a Table."
        );

    private Procedure ProcedureOf(Training training) =>
        new(training.Sample.AsObserved(), training.Options, Responses.For(Family.Kernel), Fit: (sample, options) =>
            Fitter.Fit(sample, training.Family, options)
        );
}

/// <summary>What a GLM has beyond its <see cref="Estimates"/>, all of which a saved model keeps.</summary>
internal sealed record GlmFacts(
    IFamily Family,
    double Deviance,
    Lazy<double> NullDeviance,
    double DfResidual,
    double DfNull,
    double Dispersion
)
{
    public Coefficient? Size { get; init; }

    public Coefficient? Power { get; init; }

    public bool HasOffset { get; init; }

    /// <summary>It is null for a model from a file that does not record it.</summary>
    public Weighting? Weighting { get; init; }

    /// <summary>It is not saved.</summary>
    public int? Scans { get; init; }

    public Constraint[] Constraints { get; init; } = [];

    public (WorkingCorrelation Kind, double Estimate)? Correlation { get; init; }

    /// <summary>The information under that correlation. It is not saved.</summary>
    public Factorisation? WorkingInformation { get; init; }
}

/// <summary>
/// How a fit was made. <see cref="Family"/> is the one asked for, in which a constant may still be free.
/// </summary>
internal sealed record Training(Sample Sample, IFamily Family, FitOptions Options, Solution Solution);
