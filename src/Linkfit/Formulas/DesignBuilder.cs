using System.Runtime.CompilerServices;
using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>Describes each term's columns in terms of the variables' own arrays, copying as little as it can.</summary>
/// <remarks>
/// A cell is a combination of levels of a term's factors that has a column. A row's code is its cell counted from 1, or
/// 0 if it is in none because one of its levels is a dropped reference.
/// </remarks>
internal sealed class DesignBuilder
{
    /// <summary>Up to this many indicators cost less in the vector kernels than in the cross-tabulations.</summary>
    private const int MaxDenseIndicators = 2;

    private const int NoCell = 0;
    private const int FirstCell = 1;

    private readonly Dictionary<int, Values> variables;
    private readonly RowSet rows;
    private readonly List<DenseColumn> dense = [];
    private readonly List<FactorBlock> factors = [];
    private readonly double[] bounds;
    private readonly Dictionary<int, Basis> trends = [];

    private DesignBuilder(Dictionary<int, Values> variables, RowSet rows, int columnCount)
    {
        this.variables = variables;
        this.rows = rows;
        bounds = new double[columnCount];
    }

    public static Design Build(TermLayout layout, bool intercept, Dictionary<int, Values> variables, RowSet rows)
    {
        var builder = new DesignBuilder(variables, rows, layout.Names.Length);
        if (intercept)
            builder.AddIntercept();
        foreach (Term term in layout.Terms)
            builder.AddTerm(term);
        return new(
            layout.Names,
            intercept,
            rows,
            [.. builder.dense],
            [.. builder.factors],
            sparse: null,
            builder.bounds
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellCode((TermPart Part, int[] Codes)[] termFactors, int row)
    {
        // The first factor changes fastest, as the term's columns do.
        int cell = 0;
        for (int f = termFactors.Length - 1; f >= 0; f--)
        {
            (TermPart part, int[] codes) = termFactors[f];
            int level = codes[row] - part.FirstLevel;
            if (level < 0)
                return NoCell;
            cell = cell * part.Width + level;
        }
        return FirstCell + cell;
    }

    private void AddIntercept()
    {
        dense.Add(DenseColumn.Intercept);
        bounds[0] = 1;
    }

    private void AddTerm(Term term)
    {
        int[]? codes = CellCodes(term);
        foreach (int[] columns in term.Groups)
        {
            List<Numbers> multipliers = MultipliersOf(term, columns[0]);
            double bound = multipliers.Aggregate(1.0, (product, multiplier) => product * multiplier.Bound);
            foreach (int column in columns)
                bounds[column] = bound;
            AddGroup(columns, [.. multipliers.Select(multiplier => multiplier.Data)], codes);
        }
    }

    /// <summary>
    /// Adds columns that share their multipliers: one for each cell, or just one if there are no factors.
    /// </summary>
    private void AddGroup(int[] columns, double[][] multipliers, int[]? codes)
    {
        if (codes is null)
        {
            dense.Add(new(columns[0], multipliers));
        }
        else if (columns.Length <= MaxDenseIndicators)
        {
            for (int cell = 0; cell < columns.Length; cell++)
                dense.Add(new(columns[cell], multipliers, codes, Code: FirstCell + cell));
        }
        else
        {
            factors.Add(new(codes, Columns: [SlotLayout.NoColumn, .. columns], multipliers));
        }
    }

    /// <summary>The numeric variables whose product is a column's value, in the rows of its cell.</summary>
    private List<Numbers> MultipliersOf(Term term, int column)
    {
        int[] choices = term.Choices(column - term.FirstColumn);
        List<Numbers> multipliers = [];
        for (int p = 0; p < term.Parts.Length; p++)
        {
            Values values = term.Parts[p].IsTrends
                ? TrendsOf(term.Parts[p].Variable)
                : variables[term.Parts[p].Variable];
            if (values is Basis basis)
                multipliers.Add(basis.Columns[choices[p]]);
            else if (values is Numbers numbers)
                multipliers.Add(numbers);
        }
        return multipliers;
    }

    /// <summary>The code of each row of the table, or null if the term has no factor.</summary>
    private int[]? CellCodes(Term term)
    {
        (TermPart Part, int[] Codes)[] termFactors =
        [
            .. term.Parts.Where(part => part.IsFactor).Select(part => (part, LevelCodes(part))),
        ];
        if (termFactors.Length == 0)
            return null;

        // A lone factor that drops its reference level has just these codes already.
        if (termFactors.Length == 1 && termFactors[0].Part.FirstLevel == 1)
            return termFactors[0].Codes;

        int[] codes = new int[rows.Total];
        for (int i = 0; i < rows.Count; i++)
        {
            int row = rows[i];
            codes[row] = CellCode(termFactors, row);
        }
        return codes;
    }

    private Basis TrendsOf(int variable) =>
        trends.GetValueOrDefault(variable) ?? (trends[variable] = TrendsOf((Labels)variables[variable]));

    private int[] LevelCodes(TermPart factor) => ((Labels)variables[factor.Variable]).Codes;

    /// <summary>The trends of a factor, by row of the table.</summary>
    private static Basis TrendsOf(Labels labels) =>
        new([
            .. PolynomialContrasts
                .Of(labels.Levels.Length)
                .Select(trend => new Numbers(
                    Array.ConvertAll(labels.Codes, code => code < 0 ? 0 : trend[code]),
                    Bound: 1
                )),
        ]);
}
