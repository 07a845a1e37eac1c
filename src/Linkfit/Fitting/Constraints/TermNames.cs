using Linkfit.Formulas;

namespace Linkfit.Fitting;

/// <summary>Finds what an option names among a model's coefficients and terms.</summary>
internal static class TermNames
{
    /// <summary>The columns of the coefficient or term of that name.</summary>
    /// <param name="sample">The model.</param>
    /// <param name="name">As the user wrote it.</param>
    /// <param name="role">What the option is called in a message.</param>
    public static int[] ColumnsOf(Sample sample, string name, string role)
    {
        int column = Array.IndexOf(sample.Design.Names, name);
        return column >= 0 ? [column] : [.. TermOf(sample, name, role).Columns];
    }

    /// <summary>The term of that name, or the only one that reads a column of that name and no other.</summary>
    public static Term TermOf(Sample sample, string name, string role)
    {
        IReadOnlyList<Term> terms = sample.Recipe?.Terms ?? [];
        if (terms.FirstOrDefault(term => IsLabelOf(term, name)) is { } labelled)
            return labelled;

        Term[] ofColumn =
        [
            .. terms.Where(term =>
                ColumnsReadBy(term, sample.Recipe!) is [var only]
                && only.Equals(name, StringComparison.OrdinalIgnoreCase)
            ),
        ];
        if (ofColumn is [var single])
            return single;

        string[] names = [.. terms.Select(term => term.Label).Union(sample.Design.Names)];
        throw Error.Request(
            $"The {role} '{Spelling.Shorten(name)}' names no one term of the "
                + $"model.{Spelling.Suggest(name, names)} It has {Spelling.List(names)}."
        );
    }

    public static bool IsLabelOf(Term term, string name) => WithoutBlanks(term.Label) == WithoutBlanks(name);

    public static string[] ColumnsReadBy(Term term, Recipe recipe) =>
        [
            .. term
                .Parts.SelectMany(part => recipe.Formula.Variable(part.Variable).Names)
                .Select(name => name.Name)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];

    private static string WithoutBlanks(string label) =>
        label.Replace(" ", "", StringComparison.Ordinal).Replace('\'', '"');
}
