namespace Linkfit.Cli;

/// <summary>The values of --family that name a model for classes, and so are not in <see cref="Families"/>.</summary>
internal static class ClassFamilies
{
    public const string Multinomial = "multinomial";
    public const string Ordinal = "ordinal";
    public const string ConditionalLogit = "conditional-logit";
    public const string LeastSquares = "least-squares-classifier";

    /// <summary>The links of an ordinal model, the default first.</summary>
    public static readonly Link[] OrdinalLinks = [Link.Logit, Link.Probit, Link.CLogLog, Link.LogLog, Link.Cauchit];

    public static IEnumerable<string> OrdinalLinkNames => OrdinalLinks.Select(Spelling.OfLink);

    public static bool Contains(string name) => name is Multinomial or Ordinal or ConditionalLogit or LeastSquares;

    /// <summary>The value of --family for a fit, if it is one of these.</summary>
    public static string NameOf(ModelFit fit) =>
        (fit as CategoricalFit)?.Model switch
        {
            CategoricalModel.Multinomial or CategoricalModel.Softmax => Multinomial,
            CategoricalModel.Ordinal or CategoricalModel.SeparateSlopes => Ordinal,
            CategoricalModel.LeastSquares => LeastSquares,
            _ => ConditionalLogit,
        };
}
