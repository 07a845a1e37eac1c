using Linkfit.Formulas;

namespace Linkfit;

/// <summary>Finds the columns that a formula needs, before any data are read.</summary>
public static class FormulaColumns
{
    /// <summary>
    /// The names in a formula, for <see cref="ReadOptions.Columns"/>. It is null if the formula has a dot, and so needs
    /// every column.
    /// </summary>
    /// <exception cref="LinkfitException">The formula cannot be parsed.</exception>
    public static IReadOnlyList<string>? Of(string formula)
    {
        (Node response, Node predictors) = Parser.ParseFormula(formula);
        if (HasDot(response) || HasDot(predictors))
            return null;
        return [.. response.Names.Concat(predictors.Names).Select(name => name.Name).Distinct()];
    }

    /// <summary>The names in a condition, or in a list of terms. A dot is passed over.</summary>
    /// <exception cref="LinkfitException">It cannot be parsed.</exception>
    public static IReadOnlyList<string> OfExpression(string expression) =>
        [.. Parser.ParseAlone(expression).Names.Select(name => name.Name).Distinct()];

    private static bool HasDot(Node node) => node is DotNode || node.Children.Any(HasDot);
}
