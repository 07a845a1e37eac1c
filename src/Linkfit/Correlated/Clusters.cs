using Linkfit.Fitting;

namespace Linkfit.Correlated;

/// <summary>A sample's rows gathered by cluster, and in order within each.</summary>
internal sealed class Clusters
{
    /// <param name="sample">The rows.</param>
    /// <param name="labels">Each row's cluster.</param>
    /// <param name="time">Each row's time, or null if the rows of a cluster are in order already.</param>
    public Clusters(Sample sample, Column labels, Column? time)
    {
        Members = sample.GroupsBy(labels, "cluster");
        Steps = new int[sample.Rows.Count];
        int[]? waves = time is null ? null : WavesOf(sample, time);
        foreach (int[] members in Members)
        {
            if (waves is not null)
                Array.Sort(members, (a, b) => waves[a].CompareTo(waves[b]));
            for (int k = 1; k < members.Length; k++)
            {
                Steps[members[k]] = waves is null ? 1 : waves[members[k]] - waves[members[k - 1]];
                if (Steps[members[k]] == 0)
                {
                    throw Error.Data(
                        $"{sample.PlaceOf(sample.Rows[members[k]])}, column '{time?.Name}': its cluster has another row at the same time."
                    );
                }
            }
        }
    }

    /// <summary>The places of each cluster's rows among those in use.</summary>
    public int[][] Members { get; }

    /// <summary>For each row in use, the steps since the one before it in its cluster, or 0 for a first.</summary>
    public int[] Steps { get; }

    // As in geepack, a step is from one time that occurs to the next.
    private static int[] WavesOf(Sample sample, Column time)
    {
        if (time.Kind == ColumnKind.Text)
            throw Error.Data($"Column '{time.Name}' holds text. A time must be a number or a date.");

        int[] waves = new int[sample.Rows.Count];
        foreach (
            (int wave, int[] places) in sample
                .GroupsBy(time, "time")
                .OrderBy(places => time.Numbers[sample.Rows[places[0]]])
                .Index()
        )
        {
            Array.ForEach(places, i => waves[i] = wave);
        }
        return waves;
    }
}
