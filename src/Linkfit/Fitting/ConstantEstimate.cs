using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>
/// A family at its estimated constant, the coefficients' solution there, and the constant as it is reported.
/// </summary>
internal sealed record ConstantEstimate(IFamily Family, Solution Solution, Coefficient Coefficient);
