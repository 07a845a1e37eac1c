using System.Runtime.InteropServices;

namespace Linkfit.Contingency;

/// <summary>
/// Sums the probabilities of the tables with given margins whose rarity, Σ log(cell!), reaches a cutoff, by the network
/// algorithm of Mehta and Patel (1983).
/// </summary>
/// <remarks>
/// Tables are built column by column. A node holds the partial tables that leave the same sorted row totals. Those that
/// must reach the cutoff, however they end, are counted at once and go no further. The last two columns are listed once
/// for each node, and matched with the partial tables in order of rarity.
/// </remarks>
/// <param name="logFactorial">Gives log k!.</param>
/// <param name="cutoff">The least rarity that counts.</param>
/// <param name="columns">The column totals, which are positive. It is quickest with the largest last.</param>
/// <param name="cancellation">Stops a long sum.</param>
internal sealed class TableNetwork(
    LogFactorials logFactorial,
    double cutoff,
    double[] columns,
    CancellationToken cancellation
)
{
    /// <summary>A few seconds' work, counted in partial tables visited, past which simulation serves better.</summary>
    private const long MaxWork = 600_000_000;

    // Roughly what else costs, in the same unit. They also bound the memory, at a few hundred megabytes.
    private const int FillingCost = 30;
    private const int KeptTableCost = 40;
    private const int NodeCost = 2000;
    private const int BoundCostPerCell = 8;

    private long work;

    private delegate void FillingVisitor(Filling filling);

    private bool IsTooLarge => work > MaxWork;

    /// <summary>The probability, or null if there are too many tables.</summary>
    public double? ChanceOfRarer(double[] rows)
    {
        // Where every column holds one count, all tables are equally likely.
        if (columns.Length < 2 || columns[^1] == 1)
            return 1;

        var root = new Node(rows, leastRarityLeft: 0);
        root.Tables.Add(rarity: 0, chance: 1);
        double total = 0;
        if (columns.Length == 2)
        {
            RarityDistribution whole = EndingsOf(root);
            total = whole.ChanceFrom(whole.CountBelow(cutoff));
        }

        ICollection<Node> stage = [root];
        for (int column = 0; column < columns.Length - 2 && !IsTooLarge; column++)
        {
            var next = new Dictionary<double[], Node>(RoomComparer.Instance);
            foreach (Node node in stage.Where(node => node.Tables.Count > 0))
                total += Extend(node, column, next);
            stage = next.Values;
        }
        return IsTooLarge ? null : total;
    }

    /// <summary>
    /// Fills one more column in every way, and returns the chance of the tables that this decides are rarer.
    /// </summary>
    private double Extend(Node from, int column, Dictionary<double[], Node> next)
    {
        cancellation.ThrowIfCancellationRequested();
        RarityDistribution tables = from.Tables;
        tables.Sort();
        bool onlyEndingsFollow = column == columns.Length - 3;
        double total = 0;
        Fill(from.Room, columns[column], filling =>
        {
            Node to = NodeOf(filling.RoomLeft, column + 1, next);
            double cutoffLeft = cutoff - filling.Rarity;
            int undecided = tables.CountBelow(cutoffLeft - to.LeastRarityLeft);
            total += filling.Chance * tables.ChanceFrom(undecided);
            if (undecided == 0)
                return;

            if (onlyEndingsFollow)
            {
                to.Endings ??= EndingsOf(to);
                total += filling.Chance * tables.ChanceOfReaching(cutoffLeft, undecided, to.Endings);
                work += undecided + to.Endings.Count / 2;
            }
            else
            {
                to.Tables.AddExtended(tables, undecided, filling.Rarity, filling.Chance);
                work += (long)KeptTableCost * undecided;
            }
        });
        return total;
    }

    private Node NodeOf(double[] room, int column, Dictionary<double[], Node> stage)
    {
        if (stage.TryGetValue(room, out Node? known))
            return known;

        work += NodeCost + (long)BoundCostPerCell * room.Length * (columns.Length - column);
        var node = new Node([.. room], LeastRarity(room, column));
        stage[node.Room] = node;
        return node;
    }

    // The last column is whatever the one before it leaves.
    private RarityDistribution EndingsOf(Node node)
    {
        var endings = new RarityDistribution();
        Fill(node.Room, columns[^2], filling => endings.Add(filling.Rarity + filling.RarityOfRoomLeft, filling.Chance));
        endings.Sort();
        work += (long)KeptTableCost * endings.Count;
        return endings;
    }

    /// <summary>A lower bound on the rarity of the columns from one on.</summary>
    /// <remarks>
    /// With e the expected counts, Σ cell · log e is the same for every table with these margins. And for each cell alone,
    /// log(cell!) − cell · log e is least at the whole part of e.
    /// </remarks>
    private double LeastRarity(double[] room, int firstColumn)
    {
        double total = room.Sum();
        double bound = 0;
        foreach (double row in room.Where(row => row > 0))
        {
            foreach (double column in columns.AsSpan(firstColumn))
            {
                double expected = row * column / total;
                double whole = Math.Floor(expected);
                bound += logFactorial[whole] + (expected - whole) * Math.Log(expected);
            }
        }
        return bound;
    }

    // Visits every way to spread a column's total over the rows. Its chance is multivariate hypergeometric.
    private void Fill(double[] room, double columnTotal, FillingVisitor visit)
    {
        double allRoom = room.Sum();
        double logWays = logFactorial[allRoom] - logFactorial[columnTotal] - logFactorial[allRoom - columnTotal];
        double logConstant = logFactorial.Sum(room) - logWays;
        double[] left = new double[room.Length];
        double[] sorted = new double[room.Length];
        FillFrom(row: 0, columnTotal, allRoom, rarity: 0, rarityLeft: 0);

        void FillFrom(int row, double toPlace, double roomFromHere, double rarity, double rarityLeft)
        {
            if (row == room.Length)
            {
                left.CopyTo(sorted, 0);
                Array.Sort(sorted);
                work += FillingCost;
                visit(new(sorted, rarity, rarityLeft, Math.Exp(logConstant - rarity - rarityLeft)));
                return;
            }

            double roomBelow = roomFromHere - room[row];
            double most = Math.Min(room[row], toPlace);
            for (double cell = Math.Max(0, toPlace - roomBelow); cell <= most && !IsTooLarge; cell++)
            {
                left[row] = room[row] - cell;
                FillFrom(
                    row + 1,
                    toPlace - cell,
                    roomBelow,
                    rarity + logFactorial[cell],
                    rarityLeft + logFactorial[left[row]]
                );
            }
        }
    }

    /// <summary>One way to fill a column. Its sorted row totals last only until the next.</summary>
    private readonly record struct Filling(double[] RoomLeft, double Rarity, double RarityOfRoomLeft, double Chance);

    private sealed class Node(double[] room, double leastRarityLeft)
    {
        public double[] Room => room;

        public double LeastRarityLeft => leastRarityLeft;

        /// <summary>The partial tables that have come here undecided.</summary>
        public RarityDistribution Tables { get; } = new();

        /// <summary>Where two columns are left, the ways to fill them.</summary>
        public RarityDistribution? Endings { get; set; }
    }

    private sealed class RoomComparer : IEqualityComparer<double[]>
    {
        public static RoomComparer Instance { get; } = new();

        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] room)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(room.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
