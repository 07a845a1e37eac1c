using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>A term's columns for one record, which takes coefficients into tables so that no column is ever formed.</summary>
internal sealed class TermForm
{
    private readonly PartForm[] parts;

    // The parts' cases as one code, and the products of their features. In both the first part changes fastest.
    private readonly Step? cell;
    private readonly int cells = 1;
    private readonly Step[] products = [1];

    public TermForm(params PartForm[] parts)
    {
        this.parts = parts;
        foreach (PartForm part in parts)
        {
            if (part.Case is { } own)
                cell = cell is null ? own : new Cell(cell, own, cells);
            cells = checked(cells * part.Cases);
            products = [.. part.Features.SelectMany(feature => products.Select(earlier => earlier * feature))];
            Width *= part.Width;
        }
    }

    public int Width { get; } = 1;

    /// <summary>The addends of the sum of its columns times their coefficients.</summary>
    public IEnumerable<Step> Times(double[] coefficients) =>
        TablesOf(coefficients).Select((table, k) => (cell is null ? table[0] : LookedUp(table, cell)) * products[k]);

    // For each product of features, its coefficient in each cell.
    private double[][] TablesOf(double[] coefficients)
    {
        double[] weighted = coefficients;
        int stride = 1;
        foreach (PartForm part in parts)
        {
            weighted = Contract(weighted, part, stride);
            stride *= part.Cases * part.Features.Length;
        }

        double[][] tables = Array.ConvertAll(products, _ => new double[cells]);
        for (int place = 0; place < weighted.Length; place++)
        {
            (int product, int inCell) = Locate(place);
            tables[product][inCell] = weighted[place];
        }
        return tables;
    }

    // Replaces one part's index over its columns by an index over its cases and then its features.
    private static double[] Contract(double[] values, PartForm part, int stride)
    {
        int rows = part.Cases * part.Features.Length;
        int blocks = values.Length / (stride * part.Width);
        double[] result = new double[checked(stride * rows * blocks)];
        for (int row = 0; row < rows; row++)
        {
            foreach ((int column, double weight) in part.WeightsOf(row % part.Cases, row / part.Cases))
            {
                for (int block = 0; block < blocks; block++)
                {
                    int source = stride * (column + part.Width * block);
                    int target = stride * (row + rows * block);
                    for (int i = 0; i < stride; i++)
                        result[target + i] += weight * values[source + i];
                }
            }
        }
        return result;
    }

    private (int Product, int Cell) Locate(int place)
    {
        (int product, int inCell) = (0, 0);
        (int productStride, int cellStride) = (1, 1);
        foreach (PartForm part in parts)
        {
            inCell += place % part.Cases * cellStride;
            place /= part.Cases;
            product += place % part.Features.Length * productStride;
            place /= part.Features.Length;
            cellStride *= part.Cases;
            productStride *= part.Features.Length;
        }
        return (product, inCell);
    }
}
