using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>
/// factor(x, levels, labels) and ordered(): a factor whose levels are given an order, or other names.
/// </summary>
internal static class ListedLevels
{
    /// <summary>As in R, a value that the levels do not list is missing.</summary>
    public static RowSet RowsListed(FunctionCall call)
    {
        RowSet present = Gaps.RowsWith(call.Argument("x"), call.Evaluator);
        if (call.OptionalArgument("levels") is not { } list)
            return present;

        Labels own = OwnLabels(call.On(present));
        int[] places = PlacesAmong(call, own, LevelsIn(call, list));
        return call.Leaving(present, row => own.Codes[row] >= 0 && places[own.Codes[row]] >= 0, Describe);

        string Describe(int row) =>
            own.Codes[row] < 0
                ? "The value is unknown"
                : $"'{Spelling.Shorten(own.Levels[own.Codes[row]])}' is not among the levels";
    }

    public static Labels Evaluate(FunctionCall call)
    {
        if (call.OptionalArgument("levels") is not { } list)
        {
            Labels learnt = call.FactorOf(call.Argument("x"), inSourceOrder: Nodes.IsOrdered(call.Node));
            return FactorFunctions.Labelled(call, learnt.Codes, learnt.Levels);
        }

        string[] levels = LevelsIn(call, list);
        Labels own = OwnLabels(call);
        int[] places = PlacesAmong(call, own, levels);
        return FactorFunctions.Labelled(
            call,
            Array.ConvertAll(own.Codes, code => code < 0 ? code : places[code]),
            levels
        );
    }

    private static Labels OwnLabels(FunctionCall call) =>
        call.Evaluator.Factors.AsLabels(call.Node, call.Evaluator.EvaluateAsLabels(call.Argument("x")));

    private static string[] LevelsIn(FunctionCall call, Node list)
    {
        string[] levels = call.Formula.LiteralNames(list);
        if (levels.Distinct().Count() < levels.Length)
            throw call.Evaluator.Fault(list, $"The levels of {call.Node.Function} name one value twice.");
        return levels;
    }

    // For each of the column's own labels, its place among those listed, or −1.
    private static int[] PlacesAmong(FunctionCall call, Labels own, string[] levels)
    {
        FactorCoder factors = call.Evaluator.Factors;
        if (!call.Scope.IsTraining)
            return Array.ConvertAll(new LevelMatcher(levels, factors.ReadingOf(own)).Match(own), match => match.Level);

        string[] named = own.OfColumn is { } column ? Array.ConvertAll(levels, column.LevelNamed) : levels;
        factors.LearnCodes(own, named);
        return Array.ConvertAll(own.Levels, level => Array.IndexOf(named, level));
    }
}
