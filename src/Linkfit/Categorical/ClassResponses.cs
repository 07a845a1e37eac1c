using Linkfit.Fitting;
using Linkfit.Formulas;

namespace Linkfit.Categorical;

/// <summary>
/// Reads a response as class numbers. The classes are then among the levels that the recipe has learnt.
/// </summary>
internal static class ClassResponses
{
    private const int MinClasses = 2;

    /// <summary>More suggest a measurement or an identifier, given as the response by mistake.</summary>
    private const int MaxClasses = 1000;

    /// <summary>Numbers the classes in the order of their levels.</summary>
    public static (double[] Y, double[]? Trials) Unordered(Evaluator evaluator, Node response) =>
        (ClassNumbers(evaluator.Factor(response), evaluator), Trials: null);

    /// <summary>Numbers the classes in the order given, which only a numeric response can do without.</summary>
    public static ResponseReader Ordered(string[]? order) =>
        (evaluator, response) => (ClassNumbers(OrderedLabels(evaluator, response, order), evaluator), Trials: null);

    /// <summary>The classes with the weight of each, which must be positive.</summary>
    public static (string[] Classes, double[] Totals) Of(Sample sample)
    {
        Recipe recipe = sample.Recipe ?? throw new InvalidOperationException("Classes are read through a formula.");
        string label = recipe.Formula.Response.Label;
        string[] classes = recipe.Learnt.Levels[label];
        if (classes.Length is < MinClasses or > MaxClasses)
        {
            throw Error.Of(
                classes.Length < MinClasses ? ErrorKind.Data : ErrorKind.Limit,
                $"The response {label} has {classes.Length} classes. "
                    + $"A categorical model needs from {MinClasses} to {MaxClasses}."
            );
        }

        double[] totals = new double[classes.Length];
        foreach (int row in sample.Rows.All)
            totals[(int)sample.Y[row]] += sample.WeightOf(row);
        int empty = Array.IndexOf(totals, 0);
        if (empty >= 0)
            throw Error.Data($"No row of the class '{classes[empty]}' of {label} has any weight.");
        return (classes, totals);
    }

    private static Labels OrderedLabels(Evaluator evaluator, Node response, string[]? order)
    {
        // New rows are coded by the levels that were learnt, which are in order already.
        Labels labels = evaluator.Factor(response);
        if (!evaluator.Scope.IsTraining)
            return labels;

        if (order is not null)
        {
            string[] levels = labels.OfColumn is { } column ? Array.ConvertAll(order, column.LevelNamed) : order;
            CheckOrder(levels, labels, response);
            return Reordered(labels, levels, evaluator, response);
        }
        if (!HasNaturalOrder(labels, evaluator, response))
        {
            throw Error.Request(
                $"The order of the classes of {response.Label} ({Spelling.List(labels.Levels)}) is unknown. "
                    + $"Give them from lowest to highest (--order)."
            );
        }
        return labels;
    }

    // The levels must come from numbers, and not merely read as numbers, for text is not sorted by its value.
    private static bool HasNaturalOrder(Labels labels, Evaluator evaluator, Node response)
    {
        bool isFromSource =
            response is NameNode name
            && evaluator.Scope.KeepsSourceOrder
            && evaluator.ColumnOf(name).Origin.Order is not null;
        bool isListed =
            response is CallNode call
            && (call.Function == "cut" || call.Arguments.Any(argument => argument.Name == "levels"));
        if (isFromSource || isListed || Nodes.IsOrdered(response))
            return true;
        if (!labels.Levels.All(level => Csv.Cells.TryNumber(level, '.', out _) || level is "FALSE" or "TRUE"))
            return false;
        Node source = response is CallNode { Function: "factor", Arguments: [var inner] } ? inner.Value : response;
        return evaluator.Evaluate(source) is Numbers;
    }

    private static void CheckOrder(string[] order, Labels labels, Node response)
    {
        if (labels.Levels.Except(order).FirstOrDefault() is { } unlisted)
        {
            throw Error.Request(
                $"{response.Label} has the class '{unlisted}', which the order ({Spelling.List(order)}) lacks."
            );
        }
        if (order.Distinct().Count() < order.Length)
            throw Error.Request($"The order ({Spelling.List(order)}) names a class twice.");
    }

    // The recipe learns the levels in their new order too. A missing value keeps its negative code.
    private static Labels Reordered(Labels labels, string[] order, Evaluator evaluator, Node response)
    {
        string[] levels = [.. order.Intersect(labels.Levels)];
        evaluator.Scope.Learnt.Levels[response.Label] = levels;
        int[] newCodes = [.. labels.Levels.Select(level => Array.IndexOf(levels, level))];
        int[] codes = [.. CodesOfRows(labels, evaluator).Select(code => code < 0 ? code : newCodes[code])];
        return new(codes, levels);
    }

    private static double[] ClassNumbers(Labels labels, Evaluator evaluator) =>
        [.. CodesOfRows(labels, evaluator).Select(code => (double)code)];

    private static IEnumerable<int> CodesOfRows(Labels labels, Evaluator evaluator) =>
        labels.Codes.Take(evaluator.Scope.Rows.Total);
}
