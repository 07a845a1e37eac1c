using Linkfit.Formulas;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>The bounds and monotone terms of some options, as inequalities among a sample's coefficients.</summary>
internal sealed class ConstraintSet
{
    private readonly Sample sample;
    private readonly List<string> descriptions = [];
    private readonly List<Row> rows = [];

    public ConstraintSet(Sample sample, FitOptions options)
    {
        this.sample = sample;
        foreach ((string name, Bound bound) in options.Bounds?.AsEnumerable() ?? [])
            AddBound(name, bound);
        foreach ((string name, Monotonicity direction) in options.Monotone?.AsEnumerable() ?? [])
            AddMonotone(name, direction);
    }

    public Inequality[] Inequalities => [.. rows.Select(row => row.Inequality)];

    /// <summary>Each constraint, given the places of the inequalities that bind.</summary>
    public Constraint[] Report(int[] binding)
    {
        ILookup<int, string> ties = binding.ToLookup(r => rows[r].Owner, r => rows[r].Tie);
        return
        [
            .. descriptions.Select((description, owner) => new Constraint(description, [.. ties[owner].Distinct()])),
        ];
    }

    private void AddBound(string name, Bound bound)
    {
        (double low, double high) = bound;
        if (!(low <= high) || double.IsPositiveInfinity(low) || double.IsNegativeInfinity(high))
            throw Error.Request($"The bound on {name} runs from {low} to {high}, which leaves no value.");

        descriptions.Add(
            (double.IsFinite(low), double.IsFinite(high)) switch
            {
                (true, false) => Message.Text($"{name} at least {low}"),
                (false, true) => Message.Text($"{name} at most {high}"),
                _ => Message.Text($"{name} from {low} to {high}"),
            }
        );
        foreach (int j in TermNames.ColumnsOf(sample, name, "bounded coefficient"))
        {
            if (double.IsFinite(low))
                Add(new([(j, 1)], low), Message.Text($"{sample.Design.Names[j]} = {low}"));
            if (double.IsFinite(high))
                Add(new([(j, -1)], -high), Message.Text($"{sample.Design.Names[j]} = {high}"));
        }
    }

    private void AddMonotone(string name, Monotonicity direction)
    {
        Term term = TermNames.TermOf(sample, name, "monotone term");
        RequireAlone(term);

        // A name that is only the column's asks for a direction in that column.
        int way = TermNames.IsLabelOf(term, name) ? 1 : sample.Recipe!.Learnt.Directions[term.Label];
        if (way == 0)
        {
            throw Error.Request(
                $"{term.Label} both rises and falls with {name}, so no coefficient makes it monotone. Use bs() or ns()."
            );
        }

        descriptions.Add(
            $"{(way > 0 ? term.Label : name)} {(direction == Monotonicity.Increasing ? "increasing" : "decreasing")}"
        );
        double sign = direction == Monotonicity.Increasing ? way : -way;

        foreach ((double[] rise, string tie) in RisesOf(term))
        {
            IEnumerable<(int Column, double Weight)> terms = rise.Select(
                (weight, k) => (term.FirstColumn + k, sign * weight)
            );
            Add(new([.. terms.Where(entry => entry.Weight != 0)], Least: 0), tie);
        }
    }

    // Another term of the same column could undo what this one is held to.
    private void RequireAlone(Term term)
    {
        Recipe recipe = sample.Recipe!;
        if (term.Parts.Length > 1)
        {
            throw Error.Request(
                $"{term.Label} is an interaction, which cannot be monotone. Bound its coefficients instead."
            );
        }

        string[] own = TermNames.ColumnsReadBy(term, recipe);
        IEnumerable<string> terms = recipe
            .Terms.Where(other => other != term && TermNames.ColumnsReadBy(other, recipe).Any(IsOwn))
            .Select(other => other.Label);
        IEnumerable<string> offsets = recipe
            .Formula.Offsets.Where(offset => offset.Names.Any(name => IsOwn(name.Name)))
            .Select(offset => $"offset({offset.Label})");
        if (terms.Concat(offsets).FirstOrDefault() is { } rival)
        {
            throw Error.Request(
                $"{term.Label} cannot be kept monotone, since {rival} reads the same column. Remove one, or use bounds."
            );
        }

        bool IsOwn(string column) => own.Contains(column, StringComparer.OrdinalIgnoreCase);
    }

    // What must not be negative, each as weights on the term's columns. A spline rises if its B-splines' coefficients do.
    private IEnumerable<(double[] Rise, string Tie)> RisesOf(Term term)
    {
        Learnt learnt = sample.Recipe!.Learnt;
        TermPart part = term.Parts[0];
        if (part.IsFactor || part.IsTrends)
        {
            string[] order = learnt.Orders[part.Label];
            return Differences(LevelRows(part, order)).Select((rise, k) => (rise, $"{order[k]} = {order[k + 1]}"));
        }
        if (learnt.ControlPoints.TryGetValue(part.Label, out double[][]? points))
        {
            return Differences(points)
                .Select((rise, k) => (rise, Message.Text($"step {k + 1} of {points.Length - 1}")));
        }
        if (part.Width == 1)
            return [([1], $"{term.Label} = 0")];
        throw Error.Request($"{term.Label} cannot be kept monotone. Use bs() or ns().");
    }

    // Each level's values in the term's columns.
    private static double[][] LevelRows(TermPart part, string[] order)
    {
        if (part.IsTrends)
        {
            double[][] trends = PolynomialContrasts.Of(order.Length);
            return [.. order.Select((_, level) => Array.ConvertAll(trends, trend => trend[level]))];
        }

        IEnumerable<int> columns = order.Select(level => Array.IndexOf(part.Levels!, level) - part.FirstLevel);
        return [.. columns.Select(k => k < 0 ? new double[part.Width] : ArrayMath.Unit(part.Width, k))];
    }

    private static IEnumerable<double[]> Differences(double[][] points) =>
        points.Zip(points.Skip(1), (earlier, later) => later.Minus(earlier));

    private void Add(Inequality inequality, string tie) =>
        rows.Add(new(inequality, Owner: descriptions.Count - 1, tie));

    /// <summary>An inequality, the place of its constraint, and what to say when it binds.</summary>
    private sealed record Row(Inequality Inequality, int Owner, string Tie);
}
