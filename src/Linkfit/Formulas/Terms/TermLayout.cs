namespace Linkfit.Formulas;

/// <summary>The columns that a formula makes, named and ordered as R's model.matrix does.</summary>
internal sealed class TermLayout
{
    /// <summary>
    /// A term is blamed for passing the limit if it alone takes more than one part in this many of it.
    /// </summary>
    private const int BlamedTermDivisor = 10;

    private readonly Formula formula;
    private readonly Dictionary<int, VariableShape> variables;
    private readonly int maxColumns;

    // For each variable, the terms laid out so far that have it.
    private readonly Dictionary<int, List<int[]>> earlierTermsWith = [];

    // Whether the intercept is there, or has been stood in for by a factor that kept all its levels.
    private bool constantIsSpanned;
    private int columnCount;

    /// <param name="formula">The terms.</param>
    /// <param name="variables">Each variable's levels or width.</param>
    /// <param name="maxColumns">The limit on coefficients.</param>
    public TermLayout(Formula formula, Dictionary<int, VariableShape> variables, int maxColumns)
    {
        this.formula = formula;
        this.variables = variables;
        this.maxColumns = maxColumns;
        constantIsSpanned = formula.HasIntercept;
        columnCount = formula.HasIntercept ? 1 : 0;
        foreach (int[] term in formula.Terms)
            AddTerm(term);
        Names = NameColumns();
    }

    public List<Term> Terms { get; } = [];

    public string[] Names { get; }

    private void AddTerm(int[] term)
    {
        var parts = new TermPart[term.Length];

        // A double, since a product of widths can pass the range of an int.
        double width = 1;
        for (int p = 0; p < parts.Length; p++)
        {
            parts[p] = PartOf(term, term[p]);
            width *= parts[p].Width;
            if (parts[p].IsFactor)
                constantIsSpanned = true;
        }
        if (columnCount + width > maxColumns)
            throw TooManyColumns(term, width);

        Terms.Add(new(formula.LabelOf(term), parts, FirstColumn: columnCount, (int)width));
        columnCount += (int)width;
        foreach (int variable in term)
        {
            earlierTermsWith.TryAdd(variable, []);
            earlierTermsWith[variable].Add(term);
        }
    }

    private TermPart PartOf(int[] term, int variable)
    {
        string label = formula.Variable(variable).Label;
        return variables[variable] switch
        {
            { Levels: { } levels } factor => FactorPart(term, variable, levels, factor.IsOrdered),
            { BasisWidth: { } width } => new(variable, label, Levels: null, FirstLevel: 0, width, IsBasis: true),
            _ => new(variable, label, Levels: null, FirstLevel: 0, Width: 1, IsBasis: false),
        };
    }

    private TermPart FactorPart(int[] term, int variable, string[] levels, bool isOrdered)
    {
        Node node = formula.Variable(variable);
        if (levels.Length < 2)
        {
            throw formula.Fault(
                node,
                $"{node.Label} is '{Spelling.List(levels)}' in every row used, so it has no effect to estimate. "
                    + "Remove it."
            );
        }

        // A factor drops its first level when the term without it, its margin, is already in the model.
        int[] margin = [.. term.Where(other => other != variable)];
        int firstLevel = constantIsSpanned && IsWithinEarlierTerm(margin) ? 1 : 0;
        if (!isOrdered || firstLevel == 0)
            return new(variable, node.Label, levels, firstLevel, Width: levels.Length - firstLevel, IsBasis: false);

        if (levels.Length > Limits.Degree)
        {
            throw formula.Fault(
                node,
                $"{node.Label} has more than {Limits.Degree} levels, too many for trends. Use factor().",
                ErrorKind.Limit
            );
        }
        return new(variable, node.Label, Levels: null, FirstLevel: 0, levels.Length - 1, IsBasis: true)
        {
            IsTrends = true,
        };
    }

    private bool IsWithinEarlierTerm(int[] margin)
    {
        // The margin of a main effect is the constant.
        if (margin.Length == 0)
            return true;
        return earlierTermsWith.TryGetValue(margin[0], out List<int[]>? candidates)
            && candidates.Exists(earlier => margin.All(earlier.Contains));
    }

    private string[] NameColumns()
    {
        List<string> names = formula.HasIntercept ? [Conventions.InterceptName] : [];
        foreach (Term term in Terms)
        {
            for (int k = 0; k < term.Width; k++)
                names.Add(term.NameOf(k));
        }
        return [.. names];
    }

    private LinkfitException TooManyColumns(int[] term, double width)
    {
        bool isToBlame = width > maxColumns / BlamedTermDivisor;
        string advice = isToBlame
            ? Message.Text($"{formula.LabelOf(term)} alone makes {width:G6}. Remove it, or group its levels.")
            : "Use fewer terms.";
        return formula.Fault(
            formula.Variable(term[^1]),
            $"The model has more than {maxColumns} coefficients, which is the limit. {advice}",
            ErrorKind.Limit
        );
    }
}
