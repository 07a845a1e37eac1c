namespace Linkfit.CompilerServices;

/// <summary>The per-row values of a block under a density, in strips that lie one after another.</summary>
/// <param name="first">The strips: y, the weights, each η, and then the slopes that a pass writes.</param>
/// <param name="stride">How far apart they lie.</param>
/// <param name="parameters">How many η's there are.</param>
/// <param name="count">The rows, with the padding, whose weight is 0.</param>
internal readonly unsafe struct DensityBlock(double* first, int stride, int parameters, int count)
{
    private const int StripsBeforeEtas = 2;

    public double* Y => first;

    public double* Weights => first + stride;

    public int Count => count;

    /// <summary>A score for each parameter, and an information for each pair.</summary>
    public static int SlopeCount(int parameters) => parameters + parameters * (parameters + 1) / 2;

    public static int Strips(int parameters) => StripsBeforeEtas + parameters + SlopeCount(parameters);

    /// <summary>
    /// The place among the slopes of the information between a parameter and itself or an earlier one.
    /// </summary>
    public static int PlaceOfPair(int parameters, int later, int earlier) =>
        parameters + later * (later + 1) / 2 + earlier;

    public double* Eta(int parameter) => first + (StripsBeforeEtas + parameter) * stride;

    /// <summary>One of the slopes, times the row's weight. The scores come first.</summary>
    public double* Slope(int place) => Eta(parameters + place);
}
