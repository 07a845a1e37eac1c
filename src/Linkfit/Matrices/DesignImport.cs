using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Linkfit.Matrices;

/// <summary>Checks a user's own matrix and copies it into a <see cref="Design"/>.</summary>
internal static class DesignImport
{
    public static Design FromRows(IReadOnlyList<double[]> rows, bool intercept, IReadOnlyList<string>? names)
    {
        int width = rows.Count > 0 ? rows[0].Length : (names?.Count ?? 0);
        double[][] columns = new double[width][];
        for (int j = 0; j < width; j++)
            columns[j] = new double[rows.Count];

        for (int i = 0; i < rows.Count; i++)
        {
            double[] row = rows[i];
            if (row.Length != width)
                throw Error.Data($"Row {i + 1} has {row.Length} values, but row 1 has {width}.");
            for (int j = 0; j < width; j++)
                columns[j][i] = row[j];
        }
        return FromColumns(columns, rows.Count, intercept, names);
    }

    public static Design FromMatrix(Matrix<double> matrix, bool intercept, IReadOnlyList<string>? names)
    {
        if (matrix.Storage is not SparseCompressedRowMatrixStorage<double> storage)
            return FromColumns(matrix.ToColumnArrays(), matrix.RowCount, intercept, names);

        // Math.NET's arrays have room to grow beyond the entries in use.
        var sparse = new SparseRows(
            [.. storage.RowPointers],
            storage.ColumnIndices[..storage.ValueCount],
            storage.Values[..storage.ValueCount],
            matrix.ColumnCount
        );
        return FromSparse(sparse, matrix.RowCount, intercept, names);
    }

    private static Design FromColumns(double[][] columns, int rowCount, bool intercept, IReadOnlyList<string>? names)
    {
        string[] allNames = AllNames(columns.Length, intercept, names);
        List<DenseColumn> dense = intercept ? [DenseColumn.Intercept] : [];
        List<double> bounds = intercept ? [1] : [];
        foreach (double[] values in columns)
        {
            int column = dense.Count;
            double bound = Column.BoundOf(values, rowCount);
            if (double.IsNaN(bound))
            {
                int row = Array.FindIndex(values, value => !double.IsFinite(value));
                throw NotFinite(row, allNames[column], values[row]);
            }
            dense.Add(new(column, Multipliers: [values]));
            bounds.Add(bound);
        }
        return new(allNames, intercept, RowSet.Whole(rowCount), [.. dense], factors: [], sparse: null, [.. bounds]);
    }

    private static Design FromSparse(SparseRows sparse, int rowCount, bool intercept, IReadOnlyList<string>? names)
    {
        string[] allNames = AllNames(sparse.Width, intercept, names);
        DenseColumn[] dense = intercept ? [DenseColumn.Intercept] : [];
        double[] bounds = new double[allNames.Length];
        if (intercept)
            bounds[0] = 1;

        for (int entry = 0; entry < sparse.Values.Length; entry++)
        {
            int column = dense.Length + sparse.Indices[entry];
            double value = sparse.Values[entry];
            if (!double.IsFinite(value))
                throw NotFinite(sparse.RowOf(entry), allNames[column], value);
            bounds[column] = Math.Max(bounds[column], Math.Abs(value));
        }
        return new(allNames, intercept, RowSet.Whole(rowCount), dense, factors: [], sparse, bounds);
    }

    private static string[] AllNames(int width, bool intercept, IReadOnlyList<string>? names)
    {
        if (names is not null && names.Count != width)
            throw Error.Data($"There are {names.Count} names for {width} columns.");
        IEnumerable<string> ownNames = names ?? Enumerable.Range(1, width).Select(j => $"x{j}");
        return intercept ? [Conventions.InterceptName, .. ownNames] : [.. ownNames];
    }

    private static LinkfitException NotFinite(int row, string column, double value) =>
        Error.Data(
            $"Row {row + 1}, column '{column}' is {value}. "
                + $"A design holds finite numbers: to have rows with gaps dropped, fit a Table."
        );
}
