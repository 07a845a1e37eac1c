using Linkfit.Numerics;

namespace Linkfit.Categorical;

/// <summary>
/// The log of a stratum's sum over subsets, and the mean and covariance of Σx among them. The recursion costs the square
/// of the length of x, so where there are fewer members than columns it runs on the members' indicators instead.
/// </summary>
internal readonly struct StratumMoments
{
    private readonly StratumMember[] members;
    private readonly SubsetSums subsets;
    private readonly int width;
    private readonly bool goesByMember;

    /// <param name="stratum">The members.</param>
    /// <param name="etas">Each member's η.</param>
    /// <param name="chosen">The size of the subsets.</param>
    /// <param name="withCovariance">Whether the covariance will be asked for.</param>
    public StratumMoments(Stratum stratum, double[] etas, int chosen, bool withCovariance)
    {
        members = stratum.Members;
        width = stratum.Columns.Length;
        goesByMember = members.Length < width;
        subsets = new(members.Length, chosen, goesByMember ? members.Length : width, withCovariance);
        for (int i = 0; i < members.Length; i++)
            subsets.AddMember(i, etas[i], goesByMember ? ArrayMath.Unit(members.Length, i) : members[i].X);
    }

    public double LogSum => subsets.LogSum;

    public ReadOnlySpan<double> Mean => goesByMember ? Combined(subsets.Mean) : subsets.Mean;

    /// <summary>Adds the covariance to the lower triangle of a matrix over all the design's columns.</summary>
    public void AddCovariance(int[] columns, Span<double> matrix, int size)
    {
        double[][] mixed = goesByMember ? IndicatorCovarianceTimesX() : [];
        double[] formed = new double[goesByMember ? width : 0];
        for (int a = 0; a < width; a++)
        {
            ReadOnlySpan<double> row = goesByMember ? FormRow(a, mixed, formed) : subsets.Covariance[(a * width)..];
            Span<double> target = matrix.Slice(columns[a] * size, size);
            for (int b = 0; b <= a; b++)
                target[columns[b]] += row[b];
        }
    }

    private double[][] IndicatorCovarianceTimesX()
    {
        double[][] rows = new double[members.Length][];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = Combined(subsets.Covariance[(i * rows.Length)..]);
        return rows;
    }

    // A row of X′(CX).
    private double[] FormRow(int a, double[][] mixed, double[] row)
    {
        Array.Clear(row);
        for (int i = 0; i < members.Length; i++)
        {
            if (members[i].X[a] != 0)
                VectorOps.AddScaled(members[i].X[a], mixed[i], row);
        }
        return row;
    }

    private double[] Combined(ReadOnlySpan<double> shares)
    {
        double[] sum = new double[width];
        for (int i = 0; i < members.Length; i++)
            VectorOps.AddScaled(shares[i], members[i].X, sum);
        return sum;
    }
}
