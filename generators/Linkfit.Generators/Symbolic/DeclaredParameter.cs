namespace Linkfit.Symbolic;

/// <summary>One parameter of a density.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Name">Its name in the declaration.</param>
/// <param name="Link">The name of its link, as the public enum has it.</param>
internal sealed record DeclaredParameter(int Index, string Name, string Link)
{
    public const int MaxCount = 4;

    /// <summary>The part of the metadata that lists them, as in "(Parameters (Log mu) (Logit zero))".</summary>
    public const string ListName = "Parameters";

    /// <summary>Its symbol in the declared bodies.</summary>
    public string Symbol => Sym.Theta + Index;

    public bool IsUnbounded => Link is "Identity" or "Inverse";

    public bool IsProbability => !IsUnbounded && Link is not ("Log" or "Sqrt" or "InverseSquare");

    public static DeclaredParameter[] ListIn(Dictionary<string, Expr> parts) =>
        [.. parts[ListName].Args.Select((linked, k) => new DeclaredParameter(k, linked.Args[0].Key, linked.Name))];

    public static Expr ListOf(IEnumerable<DeclaredParameter> parameters) =>
        Expr.Node(
            ListName,
            [.. parameters.Select(parameter => Expr.Node(parameter.Link, Expr.Symbol(parameter.Name)))]
        );
}
