using Linkfit.Symbolic;

namespace Linkfit.Generators.Parsing;

/// <summary>
/// All that the derivation and the emitter read. It holds no symbol or location, so an edit elsewhere leaves it equal.
/// </summary>
/// <param name="Placement">Where the generated half goes.</param>
/// <param name="Name">The name that users see, such as "negative-binomial".</param>
/// <param name="Link">The link between θ and η.</param>
/// <param name="Support">The values that y can take.</param>
/// <param name="EstimatesDispersion">Whether a fit estimates φ.</param>
/// <param name="ThetaIsMean">Whether the declaration claims that θ is the mean.</param>
/// <param name="BTakesPhi">Whether the density depends on φ.</param>
/// <param name="Bodies">The declared members, in the form of <see cref="Part.Write"/>.</param>
internal sealed record Declaration(
    Placement Placement,
    string Name,
    LinkKind Link,
    SupportKind Support,
    bool EstimatesDispersion,
    bool ThetaIsMean,
    bool BTakesPhi,
    string Bodies
)
{
    /// <summary>Whether it is a GlmDensity, whose links are among its bodies.</summary>
    public bool HasSeveralParameters { get; init; }
}
