using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>Says, by its name, which parameter of a density ran to an end of its range.</summary>
internal sealed class EdgeWarnings(DistributionalFit fit, DensitySolution found)
{
    private const string InSomeRows = "Merge or drop the levels concerned, or give that parameter fewer terms.";
    private const string InEveryRow = "Use a density without that parameter.";

    public IEnumerable<FitWarning> All()
    {
        if (found.IsUnbounded)
            return [Unbounded()];
        return found.Edges.Select(
            found.Solution.Outcome == Outcome.Converged ? (Func<Edge, FitWarning>)AtLimit : Runaway
        );
    }

    // What the limit means, for the parameters of the built-in densities.
    private static string? MeaningOf(string density, string parameter, double limit) =>
        (parameter, limit) switch
        {
            ("zero", 0) when density.StartsWith("hurdle", StringComparison.Ordinal) =>
                "No response is 0: use a zero-truncated family.",
            ("zero", 0) => "There are no extra zeros: use the family without them.",
            ("size", double.PositiveInfinity) =>
                "The counts vary no more than a Poisson's: use the Poisson form of this model.",
            ("df", double.PositiveInfinity) => "The tails are no heavier than a normal's: use the gaussian family.",
            _ => null,
        };

    private static string Spelt(double limit) =>
        limit switch
        {
            double.PositiveInfinity => "infinity",
            double.NegativeInfinity => "minus infinity",
            _ => Message.Text($"{limit + 0.0}"),
        };

    private DensityParameter ParameterOf(Edge edge) => fit.Density.Parameters[edge.Part];

    private bool MovesEveryRow(Edge edge) => Math.Max(edge.Rising, edge.Falling) == fit.Sample!.Rows.Count;

    private double LimitOf(Edge edge, bool rises) =>
        ParameterOf(edge).ValueAt(rises ? double.PositiveInfinity : double.NegativeInfinity);

    // Such as "zero runs to 0 in 12 rows and to 1 in 1 row".
    private string Course(Edge edge)
    {
        List<string> ends = [];
        foreach (
            (int rows, bool rises) in new[] { (edge.Falling, false), (edge.Rising, true) }.Where(side => side.Item1 > 0)
        )
        {
            string where = rows == 1 ? "1 row" : Message.Text($"{rows} rows");
            ends.Add($"to {Spelt(LimitOf(edge, rises))} in {(MovesEveryRow(edge) ? "every row" : where)}");
        }
        return $"{ParameterOf(edge).Name} runs {string.Join(" and ", ends)}";
    }

    private FitWarning AtLimit(Edge edge)
    {
        string parameter = ParameterOf(edge).Name;
        double limit = LimitOf(edge, rises: edge.Rising > edge.Falling);
        string? meaning = Densities.IsBuiltIn(fit.Density) ? MeaningOf(fit.Density.Name, parameter, limit) : null;
        string advice = MovesEveryRow(edge) ? meaning ?? InEveryRow : InSomeRows;

        string[] terms =
        [
            .. found.Solution.Infinite.Where(j => fit.Layout.Owners[j] == edge.Part).Select(fit.Estimates.NameOf),
        ];
        bool isInfiniteSize = parameter == FamilyCatalog.Size && limit is double.PositiveInfinity;
        return FitWarning.Of(
            isInfiniteSize ? WarningCode.InfiniteSize : WarningCode.Separation,
            $"The parameter {Course(edge)}, so there is no finite estimate of {Spelling.List(terms)}. "
                + $"The other coefficients are at their limits. {advice}",
            terms
        );
    }

    private FitWarning Runaway(Edge edge) =>
        FitWarning.Of(
            WarningCode.NotConverged,
            $"The parameter {Course(edge)}, and the fit stopped on the way. {InSomeRows}"
        );

    private FitWarning Unbounded()
    {
        string courses = string.Concat(found.Edges.Select(edge => $", as {Course(edge)}"));
        return FitWarning.Of(
            WarningCode.NotConverged,
            $"The likelihood has no maximum: it rises without end where some rows are fitted exactly{courses}. "
                + $"Give the spread fewer terms, or merge the levels concerned."
        );
    }
}
