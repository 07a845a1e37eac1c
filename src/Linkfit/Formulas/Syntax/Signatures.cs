namespace Linkfit.Formulas;

/// <summary>How a function of the formula language is called.</summary>
/// <param name="Name">What a formula calls it.</param>
/// <param name="Required">The parameters that must have an argument.</param>
/// <param name="Optional">The parameters that follow them.</param>
internal sealed record Signature(string Name, string[] Required, params string[] Optional)
{
    /// <summary>Whether it takes any number of unnamed arguments, so that its parameters go only by name.</summary>
    public bool TakesList { get; init; }

    /// <summary>Whether it can fill a gap in its arguments, or make one.</summary>
    public bool HasOwnGaps { get; init; }
}

/// <summary>The functions that a formula may call, and their parameters.</summary>
internal static class Signatures
{
    public const string BoundaryKnots = "Boundary.knots";

    /// <summary>Not in the list, since it is a kind of term: the <see cref="TermExpander"/> takes it.</summary>
    private const string Offset = "offset";

    /// <summary>In the order in which the error for an unknown function lists them.</summary>
    public static readonly Signature[] All =
    [
        .. OfOneArgument("exp", "sqrt", "abs", "log2", "log10", "log1p", "sin", "cos", "floor", "ceiling"),
        new("round", ["x"], "digits"),
        .. OfOneArgument("as.numeric", "as.Date", "I"),
        new("log", ["x"], "base"),
        new("pmin", ["a", "b"]),
        new("pmax", ["a", "b"]),
        new("is.na", ["x"]) { HasOwnGaps = true },
        new("ifelse", ["test", "yes", "no"]) { HasOwnGaps = true },
        .. OfLevels("factor", "as.factor", "ordered", "as.ordered"),
        new("cut", ["x", "breaks"], "labels", "include.lowest", "right", "dig.lab", "ordered_result")
        {
            HasOwnGaps = true,
        },
        new("interaction", [], "sep", "drop") { TakesList = true },
        new("relevel", ["x", "ref"]),
        .. OfSummaries("mean", "sd", "median"),
        new("quantile", ["x", "probs"], "na.rm") { HasOwnGaps = true },
        new("scale", ["x"], "center", "scale"),
        new("poly", ["x", "degree"], "raw"),
        new("ns", ["x"], "df", "knots", BoundaryKnots),
        new("bs", ["x"], "df", "knots", "degree", "intercept", BoundaryKnots),
        new("cbind", ["successes", "failures"]),
    ];

    public static Signature Of(CallNode call, Formula formula) =>
        Find(call.Function) ?? throw NotAFunction(call, formula);

    /// <summary>Whether the rows in which a call has a value need not be those in which its arguments have one.</summary>
    public static bool HasOwnGaps(CallNode call) =>
        call is not { Function: "factor" or "as.factor", Arguments.Count: 1 }
        && Find(call.Function) is { HasOwnGaps: true };

    public static LinkfitException NotAFunction(CallNode call, Formula formula)
    {
        if (call.Function == Offset)
            return formula.Fault(call, "An offset is added on its own, as in y ~ x + offset(log(t)).");

        if (call.Function is "c" or "seq")
        {
            return formula.Fault(
                call,
                "A list stands only as breaks, knots or levels, or after %in%, as in I(x %in% c(1, 2))."
            );
        }

        string[] names = [.. All.Select(signature => signature.Name), Offset];
        return formula.Fault(
            call,
            $"There is no function '{Spelling.Shorten(call.Function)}'.{Spelling.Suggest(call.Function, names)} "
                + $"The functions are {string.Join(", ", names)}."
        );
    }

    private static Signature? Find(string name) => Array.Find(All, signature => signature.Name == name);

    private static IEnumerable<Signature> OfOneArgument(params string[] names) =>
        names.Select(name => new Signature(name, ["x"]));

    private static IEnumerable<Signature> OfLevels(params string[] names) =>
        names.Select(name => new Signature(name, ["x"], "levels", "labels", "ordered") { HasOwnGaps = true });

    private static IEnumerable<Signature> OfSummaries(params string[] names) =>
        names.Select(name => new Signature(name, ["x"], "na.rm") { HasOwnGaps = true });
}
