using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>
/// Proves from the columns themselves that one model is a special case of another, whatever their terms are called.
/// The smaller's coefficients γ are then the larger's at β = Shift + Σ γ·Images.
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

    private const int NoNamesake = -1;

    private readonly Sample larger;

    /// <exception cref="LinkfitException">The rows differ, or the models are not nested.</exception>
    public Nesting(Sample smaller, Sample larger)
    {
        this.larger = larger;
        CheckSameRows(smaller, larger);
        if (larger.Design.Size > Limits.Coefficients)
            throw Limits.TooManyFor("A comparison of models, unlike an analysis of deviance,", larger.Design.Size);
        Shift = Express(OffsetGap(smaller, larger), NoNamesake, "its offset");

        Design design = smaller.Design;
        Images = new double[design.Size][];
        for (int j = 0; j < design.Size; j++)
        {
            double[] column = RowPass.Multiply(design, ArrayMath.Unit(design.Size, j), offset: null, Resources.All);
            int namesake = Array.IndexOf(larger.Design.Names, design.Names[j]);
            Images[j] = Express(column, namesake, design.Names[j]);
        }
    }

    /// <summary>The larger model's coefficients that make up the difference between the offsets.</summary>
    public double[] Shift { get; }

    /// <summary>For each of the smaller model's columns, the larger's coefficients that form it.</summary>
    public double[][] Images { get; }

    private Rank LargerRank => field ??= Rank.Of(larger.Design, larger.AllColumns(), Resources.All);

    /// <summary>The larger model's coefficients that give the same η as the smaller's γ.</summary>
    public double[] Embed(double[] gamma)
    {
        double[] beta = Shift;
        for (int j = 0; j < Images.Length; j++)
            beta = beta.PlusScaled(Images[j], gamma[j]);
        return beta;
    }

    /// <summary>Rows C with C(β − Shift) = 0 just when β is in the smaller model.</summary>
    public double[][] Constraints()
    {
        // An orthonormal basis of the images is extended to the whole model. What that adds is orthogonal to them.
        var span = new GrowingQr();
        foreach (double[] image in Images)
            span.TryAdd(TimesBounds(image), MinImageShare);
        int imageRank = span.Q.Count;
        foreach (int j in LargerRank.Kept)
            span.TryAdd(ArrayMath.Unit(larger.Design.Size, j), MinConstraintShare);
        return [.. span.Q.Skip(imageRank).Select(TimesBounds)];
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

    // The larger model's coefficients that give a column, trying its namesake before least squares.
    private double[] Express(double[] column, int namesake, string name)
    {
        double largest = column.Max(Math.Abs);
        if (largest == 0)
            return new double[larger.Design.Size];

        if (LargerRank.Kept.Contains(namesake))
        {
            double[] unit = ArrayMath.Unit(larger.Design.Size, namesake);
            if (Forms(unit, column, largest))
                return unit;
        }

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
