using System.ComponentModel;
using Linkfit.CompilerServices;

namespace Linkfit;

/// <summary>
/// A distribution of several parameters. The generator implements it for a class with a <see cref="GlmDensityAttribute"/>.
/// Each method describes one observation, and takes a linear predictor for each parameter.
/// </summary>
public interface IDensity
{
    /// <summary>The distribution's name, such as "hurdle-poisson".</summary>
    string Name => Kernel.Name;

    /// <summary>The values that the response can take.</summary>
    Support Support => Kernel.Support;

    /// <summary>The parameters, in the order of the formula's parts.</summary>
    IReadOnlyList<DensityParameter> Parameters => Kernel.Parameters.AsReadOnly();

    /// <summary>The generated formulas, in the form that the solver runs.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    DensityKernel Kernel { get; }

    /// <summary>The mean: as declared, or else from the density. It is infinite or NaN if there is none.</summary>
    double MeanAt(params double[] eta);

    /// <summary>The log of the density.</summary>
    double LogLikelihood(double y, params double[] eta);

    /// <summary>The derivative of the log-likelihood with respect to each linear predictor.</summary>
    double[] Score(double y, params double[] eta);

    /// <summary>The observed information about the linear predictors.</summary>
    double[,] Information(double y, params double[] eta);
}

/// <summary>One parameter of a density.</summary>
/// <param name="Name">Its name in the declaration.</param>
/// <param name="Link">The link from it to its linear predictor.</param>
public sealed record DensityParameter(string Name, Link Link)
{
    internal bool IsProbability => Link is Link.Logit or Link.Probit or Link.CLogLog or Link.LogLog or Link.Cauchit;

    /// <summary>Whether η has no units, so that a change of 1 in it is always a large one.</summary>
    internal bool IsUnitless => IsProbability || Link == Link.Log;

    internal bool NeedsPositiveEta => Link.NeedsPositiveEta();

    internal double ValueAt(double eta) => LinkFunctions.Inverse(Link, eta);
}
