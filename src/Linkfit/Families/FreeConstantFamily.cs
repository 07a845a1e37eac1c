using Linkfit.CompilerServices;

namespace Linkfit;

/// <summary>Marks a family's constant as free. Until it is fitted, it has a placeholder's value.</summary>
internal sealed class FreeConstantFamily(Func<double, IFamily> withValue, double placeholder) : IFamily, IFreeConstant
{
    public Func<double, IFamily> WithValue => withValue;

    public FamilyKernel Kernel { get; } = withValue(placeholder).Kernel;

    public double MeanAt(double eta) => Kernel.MeanAt(eta);

    public double VarianceAt(double eta) => Kernel.VarianceAt(eta);

    public double Score(double y, double eta) => Kernel.Score(y, eta);

    public double FisherInformation(double eta) => Kernel.FisherInformation(eta);

    public double Deviance(double y, double eta) => Kernel.Deviance(y, eta);

    public double LogLikelihood(double y, double eta) => Kernel.LogLikelihood(y, eta);
}
