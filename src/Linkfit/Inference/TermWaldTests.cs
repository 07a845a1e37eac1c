using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Inference;

/// <summary>
/// Tests a model's terms by its own covariance, where a sandwich one has made the deviances no guide.
/// </summary>
/// <param name="fit">The fit.</param>
/// <param name="information">
/// The factor of its information, which says what each column adds to those before it.
/// </param>
internal sealed class TermWaldTests(ModelFit fit, Factorisation information)
{
    private readonly Estimates estimates = fit.Estimates;

    /// <summary>
    /// The coefficients in the order of their columns, which in a model of several classes is not their own.
    /// </summary>
    private int[] Order => field ??= [.. Enumerable.Range(0, estimates.Names.Length).OrderBy(fit.ColumnOf)];

    private Triangle Root =>
        field ??= InOrder(information.AsTriangle("A sequential Wald test, unlike one that drops each term,"));

    private double[][] ColumnsOfRoot =>
        field ??= [.. estimates.Names.Select((_, j) => Root.TransposeTimes(Unit(Array.IndexOf(Order, j))))];

    /// <summary>Tests that some columns' coefficients are zero.</summary>
    public TestResult OfDropping(int[] columns)
    {
        int[] estimated = [.. Estimated(columns)];
        bool hasAbsorbedLevels =
            estimates.Covariance?.Parts.Diagonal is { } diagonal && estimated.Any(j => double.IsNaN(diagonal[j]));
        return hasAbsorbedLevels ? Undefined(estimated.Length) : Test([.. estimated.Select(Unit)]);
    }

    /// <summary>
    /// Tests that some columns add nothing to those before them. For the information R′R, their rows of Rβ are what they
    /// add, whatever the later columns do.
    /// </summary>
    public TestResult OfAdding(int[] columns)
    {
        IEnumerable<int> rows = Estimated(columns)
            .Select(j => Array.BinarySearch(Root.Columns, Array.IndexOf(Order, j)));
        return Test([.. rows.Select(row => row < 0 ? null : Array.ConvertAll(ColumnsOfRoot, column => column[row]))]);
    }

    public static TestResult Undefined(double df) => new(Statistic: double.NaN, df, PValue: double.NaN);

    private Triangle InOrder(Triangle own)
    {
        if (Order.SequenceEqual(Order.Order()))
            return own;

        double[] matrix = own.ToMatrix();
        double[] ordered = [.. Order.SelectMany(_ => Order, (j, k) => matrix[j * own.Size + k])];
        return Triangle.Cholesky(ordered, own.Size, [.. own.Columns.Select(j => Array.IndexOf(Order, j)).Order()]);
    }

    // An aliased column has nothing to test.
    private IEnumerable<int> Estimated(int[] columns) => columns.Where(j => !double.IsNaN(estimates.Values[j]));

    private double[] Unit(int column)
    {
        double[] unit = new double[estimates.Names.Length];
        unit[column] = 1;
        return unit;
    }

    // A term that is separated, or has more columns than the clusters can support, has no test. The others still do.
    private TestResult Test(double[]?[] contrasts)
    {
        TestResult undefined = Undefined(contrasts.Length);
        if (contrasts.Length == 0 || contrasts.Contains(null))
            return undefined;

        try
        {
            return WaldTests.Test(estimates, [.. contrasts.OfType<double[]>()], values: new double[contrasts.Length]);
        }
        catch (LinkfitException)
        {
            return undefined;
        }
    }
}
