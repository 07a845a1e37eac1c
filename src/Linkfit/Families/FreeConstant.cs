using Linkfit.CompilerServices;

namespace Linkfit;

/// <summary>A family with one positive constant that a fit may be asked to estimate.</summary>
internal interface IFreeConstant
{
    /// <summary>The family at a value of the constant, or null when the constant was given.</summary>
    Func<double, IFamily>? WithValue { get; }
}

/// <summary>Marks a family's constant as free. Until it is fitted, the constant is 1.</summary>
internal sealed class FreeConstantFamily(Func<double, IFamily> withValue) : IFamily, IFreeConstant
{
    public Func<double, IFamily> WithValue => withValue;

    public FamilyKernel Kernel { get; } = withValue(1).Kernel;

    public double MeanAt(double eta) => Kernel.MeanAt(eta);

    public double VarianceAt(double eta) => Kernel.VarianceAt(eta);

    public double Score(double y, double eta) => Kernel.Score(y, eta);

    public double FisherInformation(double eta) => Kernel.FisherInformation(eta);

    public double Deviance(double y, double eta) => Kernel.Deviance(y, eta);

    public double LogLikelihood(double y, double eta) => Kernel.LogLikelihood(y, eta);
}
