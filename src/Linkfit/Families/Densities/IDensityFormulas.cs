using System.ComponentModel;

namespace Linkfit.CompilerServices;

/// <summary>What the generator derives from a density of several parameters. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IDensityFormulas
{
    /// <summary>
    /// Writes each score and then the lower triangle of the observed information, by rows. It returns the log-density but
    /// for terms in y alone.
    /// </summary>
    T Terms<T>(T y, ReadOnlySpan<T> eta, Span<T> slopes)
        where T : struct, ILanes<T>;

    /// <summary>The log of the density.</summary>
    T LogDensity<T>(T y, ReadOnlySpan<T> eta)
        where T : struct, ILanes<T>;

    /// <summary>The mean, or NaN if none is declared.</summary>
    T Mean<T>(ReadOnlySpan<T> eta)
        where T : struct, ILanes<T>;
}
