namespace Linkfit;

/// <summary>
/// Declares a density of up to four parameters, each with a link and a formula of its own. The partial class supplies
/// <c>Density(y, …)</c> and perhaps <c>Mean(…)</c>, and the generator implements <see cref="IDensity"/> from them.
/// </summary>
/// <param name="support">The values that the response can take.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class GlmDensityAttribute(Support support) : Attribute
{
    /// <summary>The values that the response can take.</summary>
    public Support Support => support;

    /// <summary>The name in summaries and saved models. By default the class's, as in "hurdle-poisson".</summary>
    public string? Name { get; set; }
}

/// <summary>Declares another density under other links.</summary>
/// <typeparam name="TDensity">A declared density, from any assembly.</typeparam>
/// <param name="links">The links of its first parameters. Any later ones keep their own.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class GlmDensityAttribute<TDensity>(params Link[] links) : Attribute
    where TDensity : class
{
    /// <summary>The links of the first parameters.</summary>
    public IReadOnlyList<Link> Links => links;
}

/// <summary>Gives a parameter of a <c>Density</c> its link.</summary>
/// <param name="link">Any but <see cref="Link.Custom"/>.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class LinkedAttribute(Link link) : Attribute
{
    /// <summary>The link from the parameter to its linear predictor.</summary>
    public Link Link => link;
}
