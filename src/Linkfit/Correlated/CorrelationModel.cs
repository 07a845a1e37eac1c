using Linkfit.Matrices;

namespace Linkfit.Correlated;

/// <summary>
/// A working correlation R with one parameter. All its work is linear in a cluster's size, and R is never formed.
/// </summary>
internal abstract class CorrelationModel(Clusters clusters)
{
    protected Clusters Clusters => clusters;

    /// <summary>The parameter that fits the products of residuals within clusters by weighted least squares.</summary>
    /// <param name="residuals">For each row in use, its Pearson residual over the root of the dispersion, without its weight.</param>
    /// <param name="weights">A pair counts by the product of its rows'.</param>
    /// <exception cref="LinkfitException">It is no possible correlation.</exception>
    public abstract double Estimate(double[] residuals, double[] weights);

    /// <summary>R⁻¹ times a value for each row in use.</summary>
    public abstract double[] Solve(double alpha, double[] values);

    /// <summary>D′R⁻¹D, by rows, where D is a design with each row times its scale.</summary>
    public abstract double[] Information(double alpha, Design design, double[] scales);

    protected static LinkfitException Impossible(double alpha) =>
        Error.Data(
            $"The working correlation came to {alpha:G4}, which is impossible for these clusters. Use the independence correlation."
        );

    /// <summary>Each row's entries, cluster after cluster, with its place among the rows in use.</summary>
    protected IEnumerable<(int Place, List<(int Index, double Value)> Entries)> RowsOf(Design design)
    {
        int[] places = [.. clusters.Members.SelectMany(members => members)];
        return places.Zip(
            RowPass.Entries(design.On(design.Rows with { List = Array.ConvertAll(places, i => design.Rows[i]) }))
        );
    }
}
