using Linkfit.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace Linkfit;

/// <summary>An immutable model matrix X. Factors are held as codes, and sparse input as its non-zeros.</summary>
public sealed class Design
{
    // X is never written out. Each column is a DenseColumn, or belongs to a FactorBlock or to the SparseRows. Columns
    // of the last two kinds are called scattered, because each row touches only a few of them. SlotLayout orders the
    // columns for the kernels, DesignBlock loads some rows for them, and RowPass takes the blocks across the threads.

    internal Design(
        string[] names,
        bool intercept,
        RowSet rows,
        DenseColumn[] dense,
        FactorBlock[] factors,
        SparseRows? sparse,
        double[] bounds
    )
    {
        Names = names;
        HasIntercept = intercept;
        Rows = rows;
        Dense = dense;
        Factors = factors;
        Sparse = sparse;
        Bounds = bounds;
        DenseSlots = SlotLayout.DenseSlots(dense.Length, hasScatteredColumns: factors.Length > 0 || sparse is not null);
        SlotColumns = SlotLayout.Columns(dense, DenseSlots, factors, sparse);
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => Rows.Count;

    /// <summary>The name of each column, and so of each coefficient.</summary>
    public IReadOnlyList<string> ColumnNames => Names.AsReadOnly();

    /// <summary>Whether the first column is an intercept.</summary>
    public bool HasIntercept { get; }

    internal string[] Names { get; }

    /// <summary>The number of columns.</summary>
    internal int Size => Names.Length;

    /// <summary>
    /// Which rows of the arrays are in the matrix. Every per-row array of a fit is indexed as they are.
    /// </summary>
    internal RowSet Rows { get; }

    /// <summary>The dense columns, of which the intercept, if there is one, is the first.</summary>
    internal DenseColumn[] Dense { get; }

    internal FactorBlock[] Factors { get; }

    /// <summary>
    /// The places among <see cref="Factors"/> of those that a fit eliminates. See <see cref="Absorption"/>.
    /// </summary>
    internal int[] AbsorbedFactors { get; private init; } = [];

    internal bool IsAbsorbing => AbsorbedFactors.Length > 0;

    /// <summary>When present, every column but the intercept.</summary>
    internal SparseRows? Sparse { get; }

    /// <summary>An upper bound on each column's absolute values.</summary>
    internal double[] Bounds { get; }

    /// <summary>The column of each slot, or −1 if it has none. <see cref="SlotLayout"/> says what slots are.</summary>
    internal int[] SlotColumns { get; }

    /// <summary>How many slots the dense columns and their padding take, and so the first scattered slot.</summary>
    internal int DenseSlots { get; }

    /// <summary>Whether it has more than an intercept, which needs no array.</summary>
    internal bool ReadsArrays =>
        Dense.Length < Size || Dense.Any(column => column is not { Multipliers: [], Codes: null });

    /// <summary>Its rows a page at a time. Each lasts only until the next is asked for.</summary>
    internal IEnumerable<Design> Pages => Rows.Pages(ReadsArrays).Select(page => On(page.Rows));

    /// <summary>Copies rows of numbers.</summary>
    /// <param name="rows">An array for each row, all of one length, holding finite numbers.</param>
    /// <param name="intercept">Whether to put a column of ones first.</param>
    /// <param name="names">The columns' names. By default x1, x2 and so on.</param>
    public static Design FromRows(
        IReadOnlyList<double[]> rows,
        bool intercept = true,
        IReadOnlyList<string>? names = null
    ) => DesignImport.FromRows(rows, intercept, names);

    /// <summary>
    /// Copies a Math.NET matrix. A sparse one stays sparse, and a fit then costs in proportion to its non-zeros.
    /// </summary>
    /// <param name="matrix">A row for each observation, holding finite numbers.</param>
    /// <param name="intercept">Whether to put a column of ones first.</param>
    /// <param name="names">The columns' names. By default x1, x2 and so on.</param>
    public static Design FromMatrix(
        Matrix<double> matrix,
        bool intercept = true,
        IReadOnlyList<string>? names = null
    ) => DesignImport.FromMatrix(matrix, intercept, names);

    /// <summary>Sparse rows with no intercept and no names, for matrices that are built to be analysed.</summary>
    internal static Design FromSparseRows(SparseRows sparse, double[] bounds)
    {
        string[] names = [.. Enumerable.Repeat("", bounds.Length)];
        return new(names, intercept: false, RowSet.Whole(sparse.RowCount), dense: [], factors: [], sparse, bounds);
    }

    /// <summary>A column of ones on the same rows, or no column at all.</summary>
    internal Design Constant(bool intercept)
    {
        string[] names = intercept ? [Conventions.InterceptName] : [];
        DenseColumn[] dense = intercept ? [DenseColumn.Intercept] : [];
        double[] bounds = intercept ? [1] : [];
        return new(names, intercept, Rows, dense, factors: [], sparse: null, bounds);
    }

    /// <summary>The same columns on other rows of the arrays.</summary>
    internal Design On(RowSet rows) => rows == Rows ? this : With(rows, AbsorbedFactors);

    /// <summary>The same matrix, with its factors of many levels marked to be eliminated.</summary>
    internal Design Absorbing() =>
        Absorption.Choose(this) is [_, ..] absorbed ? With(Rows, absorbed) : WithoutAbsorbing();

    /// <summary>The same matrix, for a method that needs all of X′WX.</summary>
    internal Design WithoutAbsorbing() => IsAbsorbing ? With(Rows, absorbed: []) : this;

    /// <summary>A copy that holds just these source rows, which may repeat.</summary>
    internal Design Gathered(int[] rows)
    {
        var gatherer = new ColumnGatherer(rows);
        SparseRows? sparse = Sparse?.Gathered(rows);
        DenseColumn[] dense = Array.ConvertAll(Dense, gatherer.Gather);
        FactorBlock[] factors = Array.ConvertAll(Factors, gatherer.Gather);
        return new(Names, HasIntercept, RowSet.Whole(rows.Length), dense, factors, sparse, Bounds)
        {
            AbsorbedFactors = AbsorbedFactors,
        };
    }

    /// <summary>The rows that some function keeps of each page.</summary>
    internal RowSet RowsWhere(Func<Design, RowSet> keep) =>
        Rows.Paged is { } paged ? new(paged.Narrowed(ReadsArrays, page => keep(On(page)))) : keep(this);

    /// <summary>
    /// The same columns over other arrays, each of which is asked for in turn, always in the same order.
    /// </summary>
    internal Design WithArrays(RowSet rows, double[] bounds, Func<Array, Array> replace)
    {
        DenseColumn[] dense = Array.ConvertAll(Dense, column =>
            column with
            {
                Multipliers = Replaced(column.Multipliers),
                Codes = column.Codes is null ? null : (int[])replace(column.Codes),
            }
        );
        FactorBlock[] factors = Array.ConvertAll(Factors, factor =>
            factor with
            {
                Multipliers = Replaced(factor.Multipliers),
                Codes = (int[])replace(factor.Codes),
            }
        );
        return new(Names, HasIntercept, rows, dense, factors, Sparse, bounds);

        double[][] Replaced(double[][] arrays) => Array.ConvertAll(arrays, array => (double[])replace(array));
    }

    /// <summary>An upper bound on |x·v| over the rows.</summary>
    internal double BoundOnProduct(ReadOnlySpan<double> v)
    {
        double sum = 0;
        for (int j = 0; j < v.Length; j++)
            sum += Math.Abs(v[j]) * Bounds[j];

        // A row is in only one of a factor's levels, which matters when they are many.
        foreach (int factor in AbsorbedFactors)
        {
            double total = 0;
            double largest = 0;
            foreach (int j in Factors[factor].Columns.AsSpan(1))
            {
                total += Math.Abs(v[j]);
                largest = Math.Max(largest, Math.Abs(v[j]));
            }
            sum = Math.Max(sum - total, 0) + largest;
        }
        return sum;
    }

    private Design With(RowSet rows, int[] absorbed) =>
        new(Names, HasIntercept, rows, Dense, Factors, Sparse, Bounds) { AbsorbedFactors = absorbed };
}
