using System.ComponentModel;
using Linkfit.CompilerServices;

namespace Linkfit;

/// <summary>
/// A distribution with a link. The generator implements it for a class with a <see cref="GlmFamilyAttribute"/>.
/// Each method describes one observation at weight 1 and dispersion 1.
/// </summary>
public interface IFamily
{
    /// <summary>The distribution's name, such as "binomial".</summary>
    string Name => Kernel.Name;

    /// <summary>The link from θ to the linear predictor.</summary>
    Link Link => Kernel.Link;

    /// <summary>The values that the response can take.</summary>
    Support Support => Kernel.ResponseSupport;

    /// <summary>Whether φ is 1 or estimated.</summary>
    Dispersion Dispersion => Kernel.EstimatesDispersion ? Dispersion.Estimated : Dispersion.Fixed;

    /// <summary>The generated formulas, in the form that the solver runs.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    FamilyKernel Kernel { get; }

    /// <summary>The mean at a linear predictor.</summary>
    double MeanAt(double eta);

    /// <summary>The variance function at a linear predictor.</summary>
    double VarianceAt(double eta);

    /// <summary>The derivative of the log-likelihood with respect to the linear predictor.</summary>
    double Score(double y, double eta);

    /// <summary>The expected information about the linear predictor.</summary>
    double FisherInformation(double eta);

    /// <summary>The unit deviance.</summary>
    double Deviance(double y, double eta);

    /// <summary>
    /// The log of the density, or NaN for a quasi-family other than a Tweedie of power between 1 and 2.
    /// </summary>
    double LogLikelihood(double y, double eta);
}
