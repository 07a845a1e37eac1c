namespace Linkfit.Categorical;

/// <summary>A row of a matched set, with its predictors less those of the set's first row.</summary>
internal sealed record StratumMember(double[] X, double Offset, bool IsCase);

/// <summary>
/// A matched set. Few of a factor's levels occur in one, so it holds only the columns that vary in it.
/// </summary>
/// <param name="Columns">The design's column for each place in a member's predictors, in rising order.</param>
/// <param name="Members">The rows, each as many times as its frequency.</param>
internal sealed record Stratum(int[] Columns, StratumMember[] Members)
{
    public int Cases { get; } = Members.Count(member => member.IsCase);

    public int Controls => Members.Length - Cases;

    public bool IsMixed => Cases > 0 && Controls > 0;

    /// <summary>Some values for this stratum's columns, each with its column in the design.</summary>
    public IEnumerable<(int Index, double Value)> Entries(double[] values) => Columns.Zip(values);
}
