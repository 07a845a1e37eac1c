using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>The rank from the whole of X′X, or from a QR of X where that has too few digits.</summary>
internal sealed class DenseRank : Rank
{
    /// <summary>R's glm drops a column when less than this share of its length is its own.</summary>
    public const double MinOwnShare = 1e-11;

    /// <summary>Each round gains the digits that the factor has, so this many reach full precision.</summary>
    private const int Refinements = 3;

    private readonly int size;

    // X′X as a matrix, or as its R when the normal equations did not settle the rank.
    private readonly Evaluation gram;

    /// <summary>The rank that a well-conditioned information shows, with no rows to check it by.</summary>
    public DenseRank(Evaluation information, double[] bounds, int[] columns)
        : base(Design.FromSparseRows(SparseRows.Of([], bounds.Length), bounds))
    {
        size = bounds.Length;
        gram = information;
        Root = Triangle.Cholesky(gram.Matrix!, size, columns, SuspectSquaredShare);
        Aliased = [.. columns.Except(Root.Columns)];
    }

    public DenseRank(Design design, int[] columns, Resources resources)
        : base(design)
    {
        size = design.Size;

        gram = RowObjective.Gram(design, _ => 1, byQr: false, resources);
        Root = Triangle.Cholesky(gram.Matrix!, size, columns, SuspectSquaredShare);
        Aliased = [.. columns.Except(Root.Columns)];
        if (Root.IsWellConditioned && Aliased.All(suspect => IsExactlyAliased(suspect, resources)))
            return;

        gram = RowObjective.Gram(design, _ => 1, byQr: true, resources);
        Root = Triangle.FromRoot(gram.Upper!, size, columns, MinOwnShare);
        Aliased = [.. columns.Except(Root.Columns)];
    }

    /// <summary>The factor of X′X over the columns kept.</summary>
    public Triangle Root { get; }

    public override int[] Kept => Root.Columns;

    public override int[] Aliased { get; }

    public override bool IsIllConditioned => !Root.IsWellConditioned;

    /// <summary>The v with Xv = 0 that is 1 at an aliased column and 0 at the other aliased ones.</summary>
    public double[] NullVector(int aliased)
    {
        double[] v = new double[size];
        v[aliased] = 1;
        if (Length(aliased) == 0)
            return v;
        for (int round = 0; round < Refinements; round++)
            VectorOps.AddScaled(-1, Root.Solve(TimesGram(v)), v);
        return v;
    }

    public override double[][] ScaledNullVectors() => Array.ConvertAll(Aliased, j => ScaledToRounding(NullVector(j)));

    public override int[] Undetermined() => [.. Aliased.SelectMany(Explaining).Union(Aliased).Order()];

    public override double[][] DirectionsThatFix(RowSet rows, Resources resources)
    {
        if (rows.Count == 0)
            return Root.InverseRoot();
        var part = new DenseRank(Design.On(rows), Kept, resources);

        // Multiplied by the root of X′X, directions that are orthonormal in X′X are so in the ordinary sense.
        var span = new GrowingQr();
        foreach (int aliased in part.Aliased)
            span.TryAdd(Root.TransposeTimes(part.NullVector(aliased)));
        return [.. span.Q.Select(q => Root.Unwhiten([.. q]))];
    }

    // The normal equations can only suspect a column. Its residual, taken from the rows themselves, settles it.
    private bool IsExactlyAliased(int suspect, Resources resources)
    {
        double length = Length(suspect);
        if (length == 0)
            return true;
        double largestResidual = RowPass.LargestProduct(Design, NullVector(suspect), resources);
        return largestResidual <= MinOwnShare * length / Math.Sqrt(Design.RowCount);
    }

    private IEnumerable<int> Explaining(int aliased)
    {
        double length = Length(aliased);
        if (!(length > 0))
            return [];
        double[] v = NullVector(aliased);
        return Kept.Where(k => Math.Abs(v[k]) * Length(k) > ExplainingShare * length);
    }

    private double Length(int column)
    {
        if (gram.Matrix is { } matrix)
            return Math.Sqrt(matrix[column * size + column]);
        double squares = 0;
        for (int i = 0; i <= column; i++)
            squares += Math.Pow(gram.Upper![i * size + column], 2);
        return Math.Sqrt(squares);
    }

    private double[] TimesGram(double[] v)
    {
        double[] product = new double[size];
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> row = (gram.Matrix ?? gram.Upper).AsSpan(i * size, size);
            if (gram.Matrix is not null)
                product[i] = VectorOps.Dot(v, row);
            else
                VectorOps.AddScaled(VectorOps.Dot(v, row), row, product);
        }
        return product;
    }
}
