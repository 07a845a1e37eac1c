using Linkfit.Numerics;

namespace Linkfit.Contingency;

/// <summary>Draws tables with given margins under independence, for their rarity Σ log(cell!).</summary>
internal sealed class RandomTables
{
    /// <summary>
    /// From this many columns, the small ones are drawn count by count, and those of one count not at all.
    /// </summary>
    private const int ManyColumns = 1000;

    /// <summary>
    /// Drawing a cell from its hypergeometric law costs about as much as drawing this many single counts.
    /// </summary>
    private const int CountsPerCell = 8;

    /// <summary>The single counts that two cores draw in a few seconds.</summary>
    private const double Budget = 1e9;

    private const int LeastReplicates = 1000;

    private readonly double[] rows;
    private readonly double[] columns;
    private readonly LogFactorials logFactorial;

    // A column of up to this total is drawn count by count.
    private readonly double smallColumn;

    public RandomTables(double[] rows, double[] columns, LogFactorials logFactorial)
    {
        this.rows = rows;
        this.logFactorial = logFactorial;
        bool isLong = columns.Length >= ManyColumns;

        // A column of one count adds no rarity, and can be thought of as drawn last.
        this.columns = isLong ? Array.FindAll(columns, total => total > 1) : columns;
        smallColumn = isLong && rows.Sum() <= int.MaxValue ? CountsPerCell * rows.Length : 0;
        double cost = this.columns.Sum(total => total <= smallColumn ? total : CountsPerCell * rows.Length);
        AffordableReplicates = isLong ? (int)Math.Clamp(Budget / cost, LeastReplicates, int.MaxValue) : int.MaxValue;
    }

    public int AffordableReplicates { get; }

    public double DrawRarity(SeededRandom random)
    {
        double[] room = [.. rows];
        int[] cells = new int[room.Length];
        double allRoom = room.Sum();
        double rarity = 0;
        foreach (double total in columns)
        {
            rarity +=
                total <= smallColumn
                    ? DrawCounts(total, room, allRoom, cells, random)
                    : DrawCells(total, room, allRoom, random);
            allRoom -= total;
        }
        return rarity;
    }

    // Each cell given those before it.
    private double DrawCells(double toDraw, double[] room, double roomBelow, SeededRandom random)
    {
        double rarity = 0;
        for (int i = 0; i < room.Length; i++)
        {
            roomBelow -= room[i];
            double cell = new Hypergeometric(room[i], roomBelow, toDraw).Draw(random, logFactorial);
            room[i] -= cell;
            toDraw -= cell;
            rarity += logFactorial[cell];
        }
        return rarity;
    }

    // From an urn that holds the room left in each row.
    private double DrawCounts(double toDraw, double[] room, double allRoom, int[] cells, SeededRandom random)
    {
        for (int drawn = 0; drawn < toDraw; drawn++)
        {
            // The row is counted without a branch, which could not be predicted.
            double place = random.Below((int)allRoom - drawn);
            int row = 0;
            foreach (double own in room)
            {
                place -= own;
                row += place >= 0 ? 1 : 0;
            }
            room[row]--;
            cells[row]++;
        }

        double rarity = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            rarity += logFactorial[cells[i]];
            cells[i] = 0;
        }
        return rarity;
    }
}
