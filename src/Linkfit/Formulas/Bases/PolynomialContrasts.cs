using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>
/// R's contr.poly: an ordered factor's linear, quadratic and higher trends over equally spaced levels.
/// </summary>
internal static class PolynomialContrasts
{
    public static string SuffixOf(int column) =>
        column switch
        {
            0 => ".L",
            1 => ".Q",
            2 => ".C",
            _ => Message.Text($"^{column + 1}"),
        };

    /// <summary>
    /// For each trend, its value at each level. Each is the one before times the score, made orthonormal to all before.
    /// </summary>
    public static double[][] Of(int levels)
    {
        var basis = new GrowingQr();
        basis.TryAdd([.. Enumerable.Repeat(1.0, levels)]);
        for (int degree = 1; degree < levels; degree++)
            basis.TryAdd([.. basis.Q[^1].Select((value, level) => value * (level - (levels - 1) / 2.0))]);
        return [.. basis.Q.Skip(1)];
    }
}
