using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// The rank of a design with absorbed factors. Its dependences are of three kinds: a level with no rows, a group of
/// <see cref="FloatingLevels"/>, and a column of the rest that the others explain. The first two can be very many, so
/// they are not held as vectors.
/// </summary>
internal sealed class AbsorbedRank : Rank
{
    /// <summary>
    /// A suspect is aliased if no row misses by this share of its terms, as in the rank of any design.
    /// </summary>
    private const double ExactShare = 1e-11;

    /// <summary>
    /// The normal equations give a null vector only some of its digits, and each round as many again.
    /// </summary>
    private const int RefinementRounds = 2;

    /// <summary>Each direction costs two passes to make orthonormal, and the search a few more.</summary>
    private const int MaxDirections = 500;

    /// <summary>All their entries together are held to 400 MB.</summary>
    private const long MaxDirectionEntries = 50_000_000;

    private readonly BlockFactorisation root;
    private readonly Absorption absorption;
    private readonly double[] lengths;
    private readonly int[] emptyLevels;

    // By the column that is aliased. Each is 1 there, and 0 at the other aliased columns.
    private readonly Dictionary<int, double[]> explained;

    public AbsorbedRank(Design design, int[] columns, Resources resources)
        : base(design)
    {
        BlockInformation gram = RowObjective.Gram(design, _ => 1, byQr: false, resources).Blocks!;
        absorption = gram.Absorption;
        int width = absorption.Width;
        double[] restSquares = [.. Enumerable.Range(0, width).Select(j => gram.Rest[j * width + j])];
        lengths = Array.ConvertAll(absorption.Join(restSquares, gram.LevelWeights), Math.Sqrt);
        emptyLevels = [.. columns.Where(j => lengths[j] == 0 && !absorption.Rest.Has(j))];

        root = BlockFactorisation.Of(gram, columns, ridge: null, resources, SuspectSquaredShare);
        List<double[]> suspects =
        [
            .. columns
                .Where(absorption.Rest.Has)
                .Except(root.Columns)
                .Select(j => Refined(root.NullVector(j, root.ComplementColumn(j)), resources)),
        ];
        List<double[]> exact = suspects.FindAll(v => IsNull(v, resources));
        IsIllConditioned = !root.IsWellConditioned || exact.Count < suspects.Count;
        explained = ByLastColumn(exact);

        Aliased = [.. emptyLevels.Concat(FloatingColumns().Select(group => group[^1])).Concat(explained.Keys).Order()];
        Kept = [.. columns.Except(Aliased)];
    }

    public override int[] Kept { get; }

    public override int[] Aliased { get; }

    public override bool IsIllConditioned { get; }

    // A row is in one level of a factor at most, so one vector serves for all its empty levels. And a row whose levels
    // are in different groups shows that, if each group has a multiple of its own.
    public override double[][] ScaledNullVectors()
    {
        List<double[]> vectors = [.. explained.Values.Select(ScaledToRounding)];
        double[] empty = new double[Design.Size];
        foreach (int j in emptyLevels)
            empty[j] = 2;
        if (emptyLevels.Length > 0)
            vectors.Add(empty);

        double[] floating = new double[Design.Size];
        foreach ((int k, int[] group) in root.Levels.Floating.Index())
            AddShift(group, 2 * (k + 1), floating);
        if (root.Levels.Floating.Count > 0)
            vectors.Add(floating);
        return [.. vectors];
    }

    public override int[] Undetermined()
    {
        IEnumerable<int> explaining = explained.Values.SelectMany(Support);
        return [.. Aliased.Union(FloatingColumns().SelectMany(group => group)).Union(explaining).Order()];
    }

    public override double[][]? DirectionsThatFix(RowSet rows, Resources resources)
    {
        if (rows.Count > 0 && new AbsorbedRank(Design.On(rows), Kept, resources) is { HasFewDependences: true } part)
            return Orthonormal(part.NullVectors(), resources);
        if (Design.Size > Limits.Coefficients)
            return null;
        return new DenseRank(Design.WithoutAbsorbing(), Kept, resources).DirectionsThatFix(rows, resources);
    }

    /// <summary>A direction with the same effect on η, and none on the aliased columns.</summary>
    public double[] Fold(double[] direction)
    {
        double[] folded = [.. direction];
        foreach (int[] group in root.Levels.Floating)
            AddShift(group, -folded[absorption.LevelColumns[group[^1]]], folded);
        foreach ((int column, double[] nullVector) in explained)
            VectorOps.AddScaled(-folded[column], nullVector, folded);
        foreach (int j in emptyLevels)
            folded[j] = 0;
        return folded;
    }

    private bool HasFewDependences =>
        Aliased.Length <= MaxDirections && (long)Aliased.Length * Design.Size <= MaxDirectionEntries;

    private IEnumerable<int[]> FloatingColumns() =>
        root.Levels.Floating.Select(group => Array.ConvertAll(group, level => absorption.LevelColumns[level]));

    // Raises the levels of a group's later factor, and lowers those of its earlier.
    private void AddShift(int[] group, double amount, double[] target)
    {
        int firstOfLater = absorption.FirstLevels.Last(first => first <= group[^1]);
        foreach (int level in group)
            target[absorption.LevelColumns[level]] += level >= firstOfLater ? amount : -amount;
    }

    private double[] Refined(double[] v, Resources resources)
    {
        for (int round = 0; round < RefinementRounds && !IsNull(v, resources); round++)
            v = v.Minus(root.Solve(ColumnSums.Weighted(Design, RowPass.Multiply(Design, v, offset: null, resources))));
        return v;
    }

    private bool IsNull(double[] v, Resources resources)
    {
        double largestResidual = RowPass.Multiply(Design, v, offset: null, resources).Max(Math.Abs);
        return largestResidual <= ExactShare * Design.BoundOnProduct(v);
    }

    private int[] Support(double[] v)
    {
        double largest = v.Select((value, j) => Math.Abs(value) * lengths[j]).Max();
        return
        [
            .. Enumerable
                .Range(0, v.Length)
                .Where(j => largest == 0 ? v[j] != 0 : Math.Abs(v[j]) * lengths[j] > ExplainingShare * largest),
        ];
    }

    // Elimination takes the levels first, but of collinear columns it is the last in the formula that is aliased.
    private Dictionary<int, double[]> ByLastColumn(List<double[]> nullVectors)
    {
        Dictionary<int, double[]> byColumn = [];
        foreach (double[] v in nullVectors)
        {
            int[] support = Support(v);
            while (byColumn.TryGetValue(support[^1], out double[]? earlier))
            {
                VectorOps.AddScaled(-v[support[^1]], earlier, v);
                support = Support(v);
            }

            double[] cleaned = new double[v.Length];
            foreach (int j in support)
                cleaned[j] = v[j] / v[support[^1]];
            byColumn[support[^1]] = cleaned;
        }

        foreach (int column in byColumn.Keys.Order())
        {
            foreach ((int other, double[] v) in byColumn)
            {
                if (other > column && v[column] != 0)
                    VectorOps.AddScaled(-v[column], byColumn[column], v);
            }
        }
        return byColumn;
    }

    private double[][] NullVectors()
    {
        List<double[]> vectors = [.. explained.Values, .. emptyLevels.Select(j => ArrayMath.Unit(Design.Size, j))];
        foreach (int[] group in root.Levels.Floating)
        {
            vectors.Add(new double[Design.Size]);
            AddShift(group, 1, vectors[^1]);
        }
        return [.. vectors];
    }

    private double[][] Orthonormal(double[][] vectors, Resources resources)
    {
        int count = vectors.Length;
        double[] products = new double[count * count];
        for (int a = 0; a < count; a++)
        {
            double[] image = ColumnSums.Weighted(Design, RowPass.Multiply(Design, vectors[a], offset: null, resources));
            for (int b = 0; b < count; b++)
                products[a * count + b] = VectorOps.Dot(image, vectors[b]);
        }

        Triangle factor = Triangle.Cholesky(products, count, [.. Enumerable.Range(0, count)]);
        return Array.ConvertAll(factor.InverseRoot(), Combine);

        double[] Combine(double[] shares)
        {
            double[] sum = new double[Design.Size];
            for (int k = 0; k < count; k++)
                VectorOps.AddScaled(shares[k], vectors[k], sum);
            return sum;
        }
    }
}
