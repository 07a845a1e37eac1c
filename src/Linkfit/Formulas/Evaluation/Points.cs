using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>The values that a transform learns from, each with how many times it counts.</summary>
/// <param name="pages">The values. Streamed ones are read again each time that these are gone through.</param>
internal sealed class Points(IEnumerable<(double X, double Count)[]> pages)
{
    private double? total;

    /// <summary>The sum of the counts.</summary>
    public double Total => total ??= Sum(_ => 1);

    public (double Least, double Greatest) Range
    {
        get
        {
            (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach ((double x, _) in pages.SelectMany(page => page))
                (least, greatest) = (Math.Min(least, x), Math.Max(greatest, x));
            return (least, greatest);
        }
    }

    /// <summary>The sum of a function of each value, times its count.</summary>
    public double Sum(Func<double, double> function) =>
        pages.Sum(page => page.Sum(point => point.Count * function(point.X)));

    public bool HasDistinct(int count) =>
        pages.SelectMany(page => page).DistinctBy(point => point.X).Take(count).Count() == count;

    public Points Within(double low, double high)
    {
        IEnumerable<(double X, double Count)[]> inside = pages.Select(page =>
            Array.FindAll(page, point => point.X >= low && point.X <= high)
        );
        return new(pages is Array ? inside.ToArray() : inside);
    }

    /// <summary>R's default quantiles, exactly.</summary>
    public double[] Quantiles(double[] shares)
    {
        if (pages is not (double X, double Count)[][] { Length: 1 } whole)
            return Percentile.Of(pages, Total, shares);

        Array.Sort(whole[0]);
        return Array.ConvertAll(shares, share => Percentile.Of(whole[0], share));
    }
}

/// <summary>
/// All the rows of a source that is evaluated a page at a time, for what must be learnt from them all.
/// </summary>
internal interface IWholeSource
{
    /// <summary>How many have every value that the model needs, once that is known.</summary>
    long CompleteRows { get; }

    /// <param name="node">The expression whose columns are needed.</param>
    /// <param name="valuesOf">Gives its value by row of a page.</param>
    Points PointsOf(Node node, Func<Evaluator, double[]> valuesOf);
}
