using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>
/// Proves from the columns themselves that one model is a special case of another, whatever their terms are called.
/// The smaller's coefficients γ are then the larger's at β = Shift + Σ γ·image, with an image for each of its columns.
/// </summary>
internal sealed class Nesting
{
    /// <summary>
    /// A column is formed when no row misses by this share of its largest value, which is well above rounding.
    /// </summary>
    private const double ColumnTolerance = 1e-10;

    /// <summary>
    /// The terms of Xβ may cancel, so some tens of units in the last place of their size are allowed too.
    /// </summary>
    private const double ProductRounding = 1e-14;

    /// <summary>An image with less of its length outside the earlier ones is that of an aliased column.</summary>
    private const double MinImageShare = 1e-8;

    /// <summary>A constraint must stand further out than that, lest the images' own error pass for one.</summary>
    private const double MinConstraintShare = 1e-6;

    /// <summary>The fractional parts of this number's multiples are spread evenly, and no few of them cancel.</summary>
    private const double GoldenRatio = 1.618033988749895;

    /// <summary>Constraints are held in full, and this many entries take 400 MB.</summary>
    private const long MaxConstraintEntries = 50_000_000;

    /// <summary>
    /// Each image costs a fit. Beside absorbed levels, a Wald test is not worth more of them than this.
    /// </summary>
    private const int MaxImagesOfLargeModel = 100;

    private readonly Design smallerDesign;
    private readonly Sample larger;

    // Most of the smaller model's columns are also the larger's, under the same name.
    private readonly Dictionary<int, int> namesakes = [];
    private readonly int[] others;

    /// <exception cref="LinkfitException">The rows differ, or the models are not nested.</exception>
    public Nesting(Sample smaller, Sample larger)
    {
        this.larger = larger;
        CheckSameRows(smaller, larger);
        smallerDesign = smaller.Design;
        LargerRank = Rank.Of(larger.Design, larger.AllColumns(), Resources.All);
        Shift = Express(OffsetGap(smaller, larger), "its offset");

        ILookup<string, int> columnsByName = LargerRank.Kept.ToLookup(j => larger.Design.Names[j]);
        Confirm([
            .. smaller.AllColumns().SelectMany(j => columnsByName[smallerDesign.Names[j]].Take(1), (j, k) => (j, k)),
        ]);
        others = [.. smaller.AllColumns().Where(j => !namesakes.ContainsKey(j))];
        RequireFormed(others);
    }

    /// <summary>The larger model's coefficients that make up the difference between the offsets.</summary>
    public double[] Shift { get; }

    public Rank LargerRank { get; }

    /// <summary>The larger model's coefficients that give the same η as the smaller's γ.</summary>
    public double[] Embed(double[] gamma)
    {
        double[] ofOthers = new double[gamma.Length];
        foreach (int j in others)
            ofOthers[j] = gamma[j];
        double[] beta = others.Length == 0 ? [.. Shift] : Shift.Plus(LeastSquares(SmallerTimes(ofOthers)));
        foreach ((int j, int namesake) in namesakes)
            beta[namesake] += gamma[j];
        return beta;
    }

    /// <summary>
    /// Rows C with C(β − Shift) = 0 just when β is in the smaller model, or null if they are too many.
    /// </summary>
    public double[][]? Constraints()
    {
        int size = larger.Design.Size;
        int[] added = [.. LargerRank.Kept.Except(namesakes.Values)];
        bool hasTooManyImages = larger.Design.IsAbsorbing && others.Length > MaxImagesOfLargeModel;
        if (hasTooManyImages || added.Length > Limits.Coefficients || (long)added.Length * size > MaxConstraintEntries)
            return null;
        if (others.Length == 0)
            return Array.ConvertAll(added, j => ArrayMath.Unit(size, j));

        // An orthonormal basis of the images is extended to all the added columns. What that adds is orthogonal to them.
        var selection = new ColumnSelection(larger.Design, added);
        var span = new GrowingQr();
        foreach (double[] image in others.Select(ImageOf).Select(TimesBounds))
        {
            double[] inAdded = Array.ConvertAll(added, j => image[j]);
            span.TryAdd(inAdded, MinImageShare * VectorOps.Norm(image) / VectorOps.Norm(inAdded));
        }
        int imageRank = span.Q.Count;
        for (int k = 0; k < added.Length; k++)
            span.TryAdd(ArrayMath.Unit(added.Length, k), MinConstraintShare);
        return [.. span.Q.Skip(imageRank).Select(row => TimesBounds(selection.Spread(row)))];
    }

    private static void CheckSameRows(Sample smaller, Sample larger)
    {
        // The rows' places can be compared only between tables of one length.
        bool havePlacesAlike =
            smaller.Rows.Total != larger.Rows.Total || smaller.Rows.All.SequenceEqual(larger.Rows.All);
        if (smaller.Rows.Count != larger.Rows.Count || !havePlacesAlike)
        {
            throw Error.Request(
                $"The models were fitted to different rows ({smaller.Rows.Count} and {larger.Rows.Count} of them), "
                    + $"perhaps because a column of one has missing values. "
                    + $"Fit both to the rows that are complete for the larger."
            );
        }

        foreach ((int a, int b) in smaller.Rows.All.Zip(larger.Rows.All))
        {
            bool isSameObservation =
                smaller.Y[a] == larger.Y[b]
                && smaller.WeightOf(a) == larger.WeightOf(b)
                && smaller.FrequencyOf(a) == larger.FrequencyOf(b);
            if (!isSameObservation)
                throw Error.Request($"The models were fitted to different rows: their responses or weights differ.");
        }
    }

    private static double[] OffsetGap(Sample smaller, Sample larger) =>
        [.. smaller.Rows.All.Zip(larger.Rows.All, (a, b) => (smaller.Offset?[a] ?? 0) - (larger.Offset?[b] ?? 0))];

    // Scaled by the columns' sizes, so that the units of a column do not decide what counts as independent.
    private double[] TimesBounds(double[] vector) =>
        [.. vector.Zip(larger.Design.Bounds, (value, bound) => value * bound)];

    private double[] SmallerTimes(double[] gamma) =>
        RowPass.Multiply(smallerDesign, gamma, offset: null, Resources.All);

    private double ShareInMixture(int j) =>
        (1 + j * GoldenRatio % 1) / (smallerDesign.Bounds[j] is > 0 and var bound ? bound : 1);

    private double[] ImageOf(int j) =>
        Express(SmallerTimes(ArrayMath.Unit(smallerDesign.Size, j)), smallerDesign.Names[j]);

    // One mixture tests all the columns at once. If it fails, the halves are searched for the first to blame.
    private void RequireFormed(int[] columns)
    {
        if (columns.Length <= 1)
        {
            Array.ForEach(columns, j => ImageOf(j));
            return;
        }

        double[] gamma = new double[smallerDesign.Size];
        foreach (int j in columns)
            gamma[j] = ShareInMixture(j);
        double[] mixture = SmallerTimes(gamma);
        if (Forms(LeastSquares(mixture), mixture, largest: 1))
            return;
        RequireFormed(columns[..(columns.Length / 2)]);
        RequireFormed(columns[(columns.Length / 2)..]);
    }

    // One mixture of the columns tests all the pairs at once. If it fails, each half is tested.
    private void Confirm((int Smaller, int Larger)[] pairs)
    {
        double[] gamma = new double[smallerDesign.Size];
        double[] beta = new double[larger.Design.Size];
        foreach ((int j, int namesake) in pairs)
            gamma[j] = beta[namesake] = ShareInMixture(j);

        if (Forms(beta, SmallerTimes(gamma), largest: 1))
        {
            foreach ((int j, int namesake) in pairs)
                namesakes[j] = namesake;
        }
        else if (pairs.Length > 1)
        {
            Confirm(pairs[..(pairs.Length / 2)]);
            Confirm(pairs[(pairs.Length / 2)..]);
        }
    }

    // The larger model's coefficients that give a column.
    private double[] Express(double[] column, string name)
    {
        double largest = column.Max(Math.Abs);
        if (largest == 0)
            return new double[larger.Design.Size];

        double[] beta = LeastSquares(column);
        if (!Forms(beta, column, largest))
        {
            throw Error.Request(
                $"The models are not nested: the first has {name}, which the second's columns cannot form. "
                    + $"Give the smaller model first."
            );
        }
        return beta;
    }

    private double[] LeastSquares(double[] column)
    {
        double[] y = new double[larger.Rows.Total];
        for (int i = 0; i < column.Length; i++)
            y[larger.Rows[i]] = column[i];
        FamilyKernel gaussian = ((IFamily)new Gaussian()).Kernel;
        var solver = new GlmSolver(new Observations(larger.Design, y), gaussian, FitOptions.Default.ForSolvers);
        return solver.Solve(LargerRank.Kept).Beta;
    }

    private bool Forms(double[] beta, double[] column, double largest)
    {
        double[] formed = RowPass.Multiply(larger.Design, beta, offset: null, Resources.All);
        double tolerance = ColumnTolerance * largest + ProductRounding * larger.Design.BoundOnProduct(beta);
        return formed.Zip(column).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
    }
}
