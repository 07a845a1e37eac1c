namespace Linkfit.Explaining;

/// <summary>A weighted sum of a few of a model's coefficients. It holds only the weights that are not zero.</summary>
internal sealed record Contrast((int Column, double Weight)[] Entries)
{
    public static Contrast OfColumn(int column) => new([(column, 1)]);

    public static Contrast Of(IEnumerable<double> weights) => new([.. weights.Index().Where(entry => entry.Item != 0)]);

    public static Contrast Sum(IEnumerable<Contrast> contrasts) =>
        new([
            .. contrasts
                .SelectMany(contrast => contrast.Entries)
                .GroupBy(
                    entry => entry.Column,
                    (column, entries) => (column, weight: entries.Sum(entry => entry.Weight))
                )
                .Where(entry => entry.weight != 0),
        ]);

    public Contrast Minus(Contrast other) =>
        Sum([this, new(Array.ConvertAll(other.Entries, entry => (entry.Column, -entry.Weight)))]);

    /// <summary>The product of each entry with each of another's, whose columns lie a stride apart.</summary>
    public Contrast Cross(Contrast other, int stride) =>
        new([
            .. other.Entries.SelectMany(
                _ => Entries,
                (theirs, own) => (own.Column + stride * theirs.Column, own.Weight * theirs.Weight)
            ),
        ]);

    public double Dot(double[] values)
    {
        double sum = 0;
        foreach ((int column, double weight) in Entries)
            sum += weight * values[column];
        return sum;
    }
}
