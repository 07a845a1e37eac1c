using Linkfit.Formulas;

namespace Linkfit.Explaining;

/// <summary>A variable that a rating table lists level by level: a factor, or a curve at each value of its column.</summary>
/// <param name="Levels">Their names, with the reference first.</param>
/// <param name="Codes">Each row's level, by row of the portfolio's table. It is null without a portfolio.</param>
internal sealed record RatingFactor(string[] Levels, int[]? Codes)
{
    /// <summary>Enough for ages or years, and about the most that a person will look up in a list.</summary>
    private const int MaxCurveValues = 200;

    /// <summary>For an ordered factor or a curve, the values of its columns at each level.</summary>
    private Contrast[]? Basis { get; init; }

    /// <summary>The factor that a part of a term stands for, or null if it is a plain number.</summary>
    public static RatingFactor? Of(TermPart part, Recipe recipe, Portfolio? portfolio)
    {
        Node variable = recipe.Formula.Variable(part.Variable);
        if (!part.IsFactor && !part.IsTrends)
            return part.IsBasis ? OfCurve(variable, portfolio) : null;

        string[] levels = recipe.Learnt.Levels[variable.Label];
        var labels = (Labels?)portfolio?.Evaluator.Variable(variable);
        return new(AsSpelt(levels, variable, recipe.Learnt.Reading), labels?.Codes)
        {
            Basis = part.IsTrends ? Trends(levels.Length) : null,
        };
    }

    /// <summary>The values of a part's columns at a level, counted from the part's first column.</summary>
    public Contrast ColumnsAt(TermPart part, int level)
    {
        if (Basis is not null)
            return Basis[level];
        return level < part.FirstLevel ? new([]) : Contrast.OfColumn(level - part.FirstLevel);
    }

    // The level 501 is listed as 00501 if training had it so, since a tariff is joined to policies by text.
    private static string[] AsSpelt(string[] levels, Node variable, LearntReading reading)
    {
        bool isColumn =
            variable
            is NameNode
                or CallNode { Arguments: [(_, NameNode)] or [(_, NameNode), ("ref" or null, TextNode)] };
        if (!isColumn || reading.Codes.GetValueOrDefault(variable.Names.First().Name) is not { } codes)
            return levels;

        ILookup<string?, string> spellings = codes.Padded.ToLookup(text => Spellings.ValueOf(text, '.')?.Label);
        return Array.ConvertAll(levels, level => spellings[level].ToArray() is [var only] ? only : level);
    }

    private static Contrast[] Trends(int levels)
    {
        double[][] trends = PolynomialContrasts.Of(levels);
        return [.. Enumerable.Range(0, levels).Select(level => Contrast.Of(trends.Select(trend => trend[level])))];
    }

    private static RatingFactor OfCurve(Node curve, Portfolio? portfolio)
    {
        if (curve.Names.DistinctBy(name => name.Name).ToArray() is not [var name])
        {
            throw Error.Request(
                $"A rating table lists a curve by the values of one column, and {curve.Label} reads several. "
                    + $"Make one column of them, or give each a term of its own."
            );
        }
        if (portfolio is null)
        {
            throw Error.Request(
                $"A rating table lists {curve.Label} at each value of {name.Label}, and this model holds no rows to "
                    + $"take them from. Give it data."
            );
        }

        Column column = portfolio.Evaluator.ColumnOf(name);
        int[] firstRows = [.. portfolio.Rows.All.DistinctBy(ValueOf).OrderBy(ValueOf)];
        if (firstRows.Length > MaxCurveValues)
        {
            throw Error.Limit(
                $"A rating table lists {curve.Label} at each value of {name.Label}, which has {firstRows.Length} where "
                    + $"the limit is {MaxCurveValues}. Fit bands with cut(), or give data in which {name.Label} is rounded."
            );
        }

        Dictionary<double, int> levelOf = firstRows.Index().ToDictionary(row => ValueOf(row.Item), row => row.Index);
        int[] codes = new int[portfolio.Rows.Total];
        foreach (int row in portfolio.Rows.All)
            codes[row] = levelOf[ValueOf(row)];

        Numbers[] functions = ((Basis)portfolio.Evaluator.Variable(curve)).Columns;
        return new(Array.ConvertAll(firstRows, row => column.GetLabel(row) ?? "NA"), codes)
        {
            Basis = Array.ConvertAll(firstRows, row => Contrast.Of(functions.Select(function => function.Data[row]))),
        };

        double ValueOf(int row) => column.Kind == ColumnKind.Text ? column.Codes[row] : column.Numbers[row];
    }
}
