using Linkfit.Contingency;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>Exact tests of independence.</summary>
public static class ExactTests
{
    // As in R, a table this close in probability counts as a tie.
    private const double Tie = 1e-7;

    /// <summary>
    /// Exact for 2 × 2 at any counts. A larger table is exact if a few seconds suffice, and is simulated if not.
    /// A table of very many cells gets fewer replicates than asked, but at least 1,000, and the result says how many.
    /// </summary>
    public static FisherTest FisherExact(
        this ContingencyTable table,
        int seed = 0,
        int replicates = 100_000,
        CancellationToken cancellationToken = default
    )
    {
        if (table.Dimensions.Count != 2 || replicates < 1)
        {
            throw Error.Request(
                $"Fisher's test needs a two-way table and a positive number of replicates. This table is {table.Counts.Shape}."
            );
        }

        table.RequireWholeCounts("Fisher's test");
        if (table.IsTwoByTwo)
            return TwoByTwo(table.TwoByTwo("Fisher's test"));

        // A table's probability falls as Σ log(cell!) rises, so that sum ranks the tables.
        var logFactorial = new LogFactorials(table.Total);
        double cutoff = logFactorial.Sum(table.Counts) - Tie;
        (double[] rows, double[] columns) = SortedMargins(table);
        if (new TableNetwork(logFactorial, cutoff, columns, cancellationToken).ChanceOfRarer(rows) is { } exact)
            return new(Math.Min(1, exact), double.NaN, double.NaN, Replicates: null);

        var tables = new RandomTables(rows, columns, logFactorial);
        replicates = Math.Min(replicates, tables.AffordableReplicates);
        int rarer = 0;
        Chunks.Run(replicates, Resources.All with { Cancellation = cancellationToken }, Simulate);
        return new((rarer + 1.0) / (replicates + 1.0), double.NaN, double.NaN, replicates);

        void Simulate(int worker, int replicate)
        {
            if (tables.DrawRarity(new(seed, replicate)) >= cutoff)
                Interlocked.Increment(ref rarer);
        }
    }

    // Empty levels and the order of the others do not affect the test. The shorter margin is taken as the rows.
    private static (double[] Rows, double[] Columns) SortedMargins(ContingencyTable table)
    {
        double[] first = [.. table.Counts.Margin(0).Where(total => total > 0).Order()];
        double[] second = [.. table.Counts.Margin(1).Where(total => total > 0).Order()];
        return first.Length <= second.Length ? (first, second) : (second, first);
    }

    private static FisherTest TwoByTwo(Fourfold cells)
    {
        var law = new Hypergeometric(Marked: cells.FirstColumn, Others: cells.SecondColumn, Drawn: cells.FirstRow);
        double cutoff = law.LogChance(cells.A) + Tie;
        double twoSided = 1;
        if (law.LogChance(law.Mode) > cutoff)
        {
            double lowerTail = law.Tail(FirstRare(law, cutoff, beyond: law.Least - 1), -1);
            double upperTail = law.Tail(FirstRare(law, cutoff, beyond: law.Greatest + 1), 1);
            twoSided = Math.Min(1, lowerTail + upperTail);
        }
        return new(twoSided, law.Tail(cells.A, -1), law.Tail(cells.A, 1), Replicates: null);
    }

    // Bisects for the value nearest the mode, on one side of it, whose log-probability is within the cutoff.
    private static double FirstRare(Hypergeometric law, double cutoff, double beyond)
    {
        double rare = beyond;
        double common = law.Mode;
        while (Math.Abs(rare - common) > 1)
        {
            double middle = Math.Floor((rare + common) / 2);
            if (law.LogChance(middle) <= cutoff)
                rare = middle;
            else
                common = middle;
        }
        return rare;
    }
}
