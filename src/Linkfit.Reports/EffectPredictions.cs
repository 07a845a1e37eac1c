using Linkfit.Formulas;

namespace Linkfit.Reports;

/// <summary>Predicts along one of a model's columns, with the others at a typical value.</summary>
/// <param name="fit">A model that predicts.</param>
/// <param name="recipe">Its formula, with all its parts.</param>
/// <param name="table">The table that it was fitted to.</param>
/// <param name="fittedRows">The rows of the table that it used.</param>
internal sealed class EffectPredictions(ModelFit fit, Recipe recipe, Table table, IEnumerable<int> fittedRows)
{
    /// <summary>An interaction's curves each have a colour of their own.</summary>
    private static readonly int MaxLevelCurves = Palette.Curves.Length;

    /// <summary>The classes' curves use each colour twice, solid and dashed.</summary>
    private static readonly int MaxClassCurves = 2 * Palette.Curves.Length;

    /// <summary>A numeric column in an interaction is held low, midway and high: at these shares of its grid.</summary>
    private static readonly double[] HeldShares = [0.1, 0.5, 0.9];

    private readonly Dictionary<Column, Predictor> predictors = [];

    /// <summary>The columns that the terms read, which leaves out one that is only an offset.</summary>
    public Predictor[] AllPredictors() =>
        [
            .. recipe
                .Parts.SelectMany(part => part.Formula.Terms.SelectMany(term => PredictorsOf(part.Formula, term)))
                .Distinct(),
        ];

    /// <summary>The distinct columns that a term reads, with the numeric ones first.</summary>
    public Predictor[] PredictorsOf(Formula formula, int[] term)
    {
        IEnumerable<NameNode> names = term.SelectMany(variable => formula.Variable(variable).Names);
        return [.. ColumnsNamed(names).Select(PredictorOf).OrderBy(predictor => predictor.IsFactor)];
    }

    /// <summary>The curves along a predictor: one, or one for each class, or one for each value of another.</summary>
    /// <param name="along">The predictor that varies.</param>
    /// <param name="gridRows">The rows that supply its values.</param>
    /// <param name="by">The other predictor of an interaction, if any.</param>
    /// <exception cref="LinkfitException">The model cannot predict for these values together.</exception>
    public EffectCurve[] Curves(Predictor along, int[] gridRows, Predictor? by)
    {
        if (by is null)
            return Predict(GridTable(along, gridRows, held: null), name: "");

        var curves = new List<EffectCurve>();
        foreach (int heldRow in HeldRows(by))
        {
            Table grid = GridTable(along, gridRows, held: (by.Column, heldRow));
            curves.AddRange(Predict(grid, CurveName(by.Column, heldRow)));
        }
        return [.. curves];
    }

    private static int[] HeldRows(Predictor by)
    {
        if (by.IsFactor)
            return [.. by.GridRows.Take(MaxLevelCurves)];

        int last = by.GridRows.Length - 1;
        return [.. HeldShares.Select(share => by.GridRows[(int)(share * last)]).Distinct()];
    }

    // A label speaks for itself, but a number needs its column's name.
    private static string CurveName(Column column, int row)
    {
        string value = column.GetLabel(row) ?? "";
        return column.Kind == ColumnKind.Text ? value : $"{column.Name} = {value}";
    }

    // Every cell is copied from a fitted row, so it keeps its kind and is a value that the model has met.
    private Table GridTable(Predictor along, int[] gridRows, (Column Column, int Row)? held)
    {
        var columns = new List<Column>();
        foreach (Column column in ColumnsNamed(recipe.Parts.SelectMany(part => part.Formula.PredictorNames)))
        {
            if (column == along.Column)
            {
                columns.Add(column.Take(gridRows));
                continue;
            }

            int row = column == held?.Column ? held.Value.Row : PredictorOf(column).TypicalRow;
            columns.Add(column.Take([.. Enumerable.Repeat(row, gridRows.Length)]));
        }
        return new(columns);
    }

    private EffectCurve[] Predict(Table grid, string name) =>
        fit switch
        {
            GlmFit glm when glm.Predict(grid) is var means => [MeanCurve(name, means.Mean, means.Lower, means.Upper)],
            DistributionalFit density when density.Predict(grid) is var means =>
            [
                MeanCurve(name, means.Mean, means.Lower, means.Upper),
            ],
            _ => ClassCurves((CategoricalFit)fit, grid),
        };

    private static EffectCurve MeanCurve(
        string name,
        IReadOnlyList<double> means,
        IReadOnlyList<double> lower,
        IReadOnlyList<double> upper
    ) => new(name, [.. means.Select((mean, i) => new IntervalMark(mean, lower[i], upper[i]))]);

    private static EffectCurve[] ClassCurves(CategoricalFit categorical, Table grid)
    {
        ClassPrediction prediction = categorical.Predict(grid);
        return [.. prediction.Classes.Take(MaxClassCurves).Select(CurveOf)];

        EffectCurve CurveOf(string label, int k) =>
            new(label, [.. prediction.Probabilities.Select(row => new IntervalMark(row[k], double.NaN, double.NaN))]);
    }

    private IEnumerable<Column> ColumnsNamed(IEnumerable<NameNode> names) =>
        names.Select(name => table[name.Name]).Distinct();

    private Predictor PredictorOf(Column column)
    {
        if (!predictors.TryGetValue(column, out Predictor? predictor))
        {
            predictor = Predictor.Of(column, fittedRows, IsMadeFactor(column));
            predictors[column] = predictor;
        }
        return predictor;
    }

    private bool IsMadeFactor(Column column)
    {
        IEnumerable<Node> factorCalls = recipe
            .Parts.SelectMany(part => part.Formula.Variables.Select(part.Formula.Variable))
            .Where(IsFactorCall);
        return ColumnsNamed(factorCalls.SelectMany(call => call.Names)).Contains(column);
    }

    private static bool IsFactorCall(Node node) => node is CallNode { Function: "factor" or "as.factor" or "relevel" };
}
