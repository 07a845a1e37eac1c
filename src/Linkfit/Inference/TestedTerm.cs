using Linkfit.Formulas;

namespace Linkfit.Inference;

/// <summary>A term's columns in a model's design, and the numbers of the variables that it combines.</summary>
internal sealed record TestedTerm(string Label, int[] Columns, int[] Variables)
{
    /// <summary>Under a density of several parameters, the place of the one that it belongs to.</summary>
    public int Part { get; init; }

    /// <summary>A model's terms. Without a formula, each column but the intercept is one.</summary>
    public static TestedTerm[] AllOf(ModelFit fit)
    {
        if (fit.Estimates.Recipe is not { } recipe)
        {
            IEnumerable<(int Index, string Item)> columns = fit
                .Estimates.Names.Index()
                .Where(column => column.Item != Conventions.InterceptName);
            return
            [
                .. columns.Select(column => new TestedTerm(
                    column.Item,
                    Columns: [column.Index],
                    Variables: [column.Index]
                )),
            ];
        }

        return [.. recipe.Parts.SelectMany((own, part) => own.Terms.Select(term => Of(term, part)))];

        TestedTerm Of(Term term, int part) =>
            new(
                fit.LabelInPart(term.Label, part),
                [.. term.Columns.Select(j => j + recipe.Layout.StartOf(part))],
                [.. term.Parts.Select(own => own.Variable)]
            )
            {
                Part = part,
            };
    }

    /// <summary>Whether another term is an interaction that contains this one.</summary>
    public bool IsMarginalTo(TestedTerm other) =>
        other.Variables.Length > Variables.Length && Variables.All(other.Variables.Contains);

    /// <summary>The places of its coefficients among a fit's estimates.</summary>
    public int[] CoefficientsIn(ModelFit fit) =>
        [
            .. Enumerable
                .Range(0, fit.Estimates.Names.Length)
                .Where(j => fit.ColumnOf(j) is var column && column >= Columns[0] && column <= Columns[^1]),
        ];
}
