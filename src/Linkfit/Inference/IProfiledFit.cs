using Linkfit.Fitting;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>
/// A fit that can be made again with one coefficient held. Its deviances need only be right up to a constant.
/// </summary>
internal interface IProfiledFit
{
    Sample Sample { get; }

    /// <summary>The solution with no coefficient held.</summary>
    Solution WholeSolution { get; }

    /// <summary>An upper bound on what a coefficient multiplies.</summary>
    double BoundOf(int j) => Sample.Design.Bounds[j];

    double WholeDeviance();

    /// <summary>The deviance as a function of one coefficient. It is NaN where there is no fit.</summary>
    Func<double, double> Profile(int j);
}
