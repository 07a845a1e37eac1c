using System.Runtime.Intrinsics.X86;
using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>
/// Up to 256 rows of a design, copied to aligned memory that stays in cache. The copy gathers the rows in use, forms
/// products of columns and pads with zeros, so the kernels meet only one layout.
/// </summary>
internal sealed unsafe class DesignBlock : IDisposable
{
    public const int Capacity = 256;

    /// <summary>Not a power of two, so that columns do not compete for the same cache sets.</summary>
    public const int Stride = Capacity + Hardware.MaxLanes;

    private readonly Scratch memory;
    private readonly double* spare;
    private readonly int* codes;
    private Scratch? expanded;

    /// <param name="design">The matrix.</param>
    /// <param name="buffers">How many columns of working space the caller wants.</param>
    public DesignBlock(Design design, int buffers)
    {
        Design = design;
        int factors = design.Factors.Length;
        memory = new((long)Stride * (design.DenseSlots + 2 * factors + 1 + buffers));
        Dense = memory.Start;
        codes = (int*)(Dense + (long)Stride * (design.DenseSlots + factors));
        spare = Dense + (long)Stride * (design.DenseSlots + 2 * factors);
    }

    public Design Design { get; }

    public double* Dense { get; }

    public int Start { get; private set; } = -1;

    public int Count { get; private set; }

    public int Padded => Hardware.Padded(Count);

    public double* Buffer(int index) => spare + (long)Stride * (index + 1);

    /// <summary>The slot of each row's level in a factor.</summary>
    public int* Slots(int factor) => codes + 2L * Stride * factor;

    /// <summary>Each row's value in its level's column, or null when all are 1.</summary>
    public double* Values(int factor) => Design.Factors[factor].Multipliers.Length == 0 ? null : Dense + (long)Stride * (Design.DenseSlots + factor);

    public int SourceRow(int i) => Design.Rows[Start + i];

    public void Load(int start)
    {
        if (start == Start)
            return;
        (Start, Count) = (start, Math.Min(Capacity, Design.RowCount - start));
        for (int j = 0; j < Design.Dense.Length; j++)
        {
            DenseColumn column = Design.Dense[j];
            double* target = Dense + (long)Stride * j;
            Product(column.Multipliers, target);
            if (column.Codes is not { } levels)
                continue;
            int* gathered = (int*)spare;
            Copy(levels, gathered);
            for (int i = 0, wanted = column.Code; i < Count; i++)
                ((long*)target)[i] &= -(gathered[i] == wanted ? 1L : 0L);
        }
        for (int f = 0, firstSlot = Design.DenseSlots; f < Design.Factors.Length; firstSlot += Design.Factors[f++].Columns.Length)
        {
            var slots = new Span<int>(Slots(f), Count);
            Copy(Design.Factors[f].Codes, Slots(f));
            foreach (ref int slot in slots)
                slot += firstSlot;
            if (Values(f) != null)
                Product(Design.Factors[f].Multipliers, Values(f));
        }
    }

    /// <summary>Asks for one dense column of the next block, to arrive while this one is worked on.</summary>
    public void Prefetch(int column)
    {
        if (!Sse.IsSupported || Design.Rows.List is not null || column >= Design.Dense.Length || Start + 2 * Capacity > Design.RowCount)
            return;
        foreach (double[] source in Design.Dense[column].Multipliers)
        {
            fixed (double* next = &source[Start + Capacity])
            {
                for (int i = 0; i < Capacity; i += 8)
                    Sse.Prefetch1(next + i);
            }
        }
    }

    /// <summary>Copies the block's rows of an array, or a constant when it is null, and pads with zeros.</summary>
    public void Gather(double[]? source, double* target, double constant = 0)
    {
        if (source is null)
            new Span<double>(target, Count).Fill(constant);
        else
            Copy(source, target);
        for (int i = Count; i < Padded; i++)
            target[i] = 0;
    }

    /// <summary>Repeats the first row in the padding, which is then as valid an input to a family as that row.</summary>
    public void PadWithFirst(double* values)
    {
        for (int i = Count; i < Padded; i++)
            values[i] = values[0];
    }

    /// <summary>Coefficients by slot, as <see cref="AddProduct"/> takes them.</summary>
    public static double[] BySlot(Design design, ReadOnlySpan<double> beta)
    {
        double[] bySlot = new double[design.SlotColumns.Length];
        for (int slot = 0; slot < bySlot.Length; slot++)
            bySlot[slot] = design.SlotColumns[slot] is var column and >= 0 ? beta[column] : 0;
        return bySlot;
    }

    /// <summary>η += Xβ.</summary>
    public void AddProduct(double[] bySlot, double* eta)
    {
        int count = Count;
        fixed (double* beta = bySlot)
        {
            VectorOps.Best.AddProduct(Dense, Stride, Design.Dense.Length, beta, eta, Padded);
            for (int f = 0; f < Design.Factors.Length; f++)
            {
                int* slots = Slots(f);
                double* values = Values(f);
                for (int i = 0; i < count; i++)
                    eta[i] += values == null ? beta[slots[i]] : beta[slots[i]] * values[i];
            }
            for (int i = 0; Design.Sparse is { } sparse && i < count; i++)
            {
                double sum = 0;
                for (int row = SourceRow(i), k = sparse.Starts[row]; k < sparse.Starts[row + 1]; k++)
                    sum += beta[Design.DenseSlots + sparse.Indices[k]] * sparse.Values[k];
                eta[i] += sum;
            }
        }
    }

    /// <summary>The block with every column written out, in order and <see cref="Stride"/> apart. The caller may overwrite it.</summary>
    public double* Expand()
    {
        double* x = (expanded ??= new((long)Stride * (Design.Size + 3))).Start;
        new Span<double>(x, Stride * Design.Size).Clear();
        for (int j = 0; j < Design.Dense.Length; j++)
            new Span<double>(Dense + (long)Stride * j, Count).CopyTo(new(x + (long)Stride * Design.Dense[j].Index, Count));
        int row = 0;
        Action<int, double> put = (slot, value) =>
        {
            if (Design.SlotColumns[slot] is var column and >= 0)
                x[(long)Stride * column + row] = value;
        };
        for (; row < Count && Design.Dense.Length < Design.Size; row++)
            ForEachScattered(row, put);
        return x;
    }

    /// <summary>Adds a multiple of one row to a vector with an entry for each column.</summary>
    public void AddRow(int i, double factor, double[] target)
    {
        for (int j = 0; j < Design.Dense.Length; j++)
            target[Design.Dense[j].Index] += factor * Dense[(long)Stride * j + i];
        ForEachScattered(i, (slot, value) =>
        {
            if (Design.SlotColumns[slot] is var column and >= 0)
                target[column] += factor * value;
        });
    }

    /// <summary>Gives the slot and value of each entry of a row outside the dense columns.</summary>
    public void ForEachScattered(int i, Action<int, double> action)
    {
        for (int f = 0; f < Design.Factors.Length; f++)
            action(Slots(f)[i], Values(f) == null ? 1 : Values(f)[i]);
        if (Design.Sparse is not { } sparse)
            return;
        for (int row = SourceRow(i), k = sparse.Starts[row]; k < sparse.Starts[row + 1]; k++)
            action(Design.DenseSlots + sparse.Indices[k], sparse.Values[k]);
    }

    public void Dispose()
    {
        memory.Dispose();
        expanded?.Dispose();
    }

    private void Product(double[][] multipliers, double* target)
    {
        Gather(multipliers.Length == 0 ? null : multipliers[0], target, 1);
        for (int k = 1; k < multipliers.Length; k++)
        {
            Gather(multipliers[k], spare);
            VectorOps.Best.Multiply(target, spare, target, Padded);
        }
    }

    private void Copy<T>(T[] source, T* target)
        where T : unmanaged
    {
        if (Design.Rows.List is not { } list)
        {
            source.AsSpan(Start, Count).CopyTo(new(target, Count));
            return;
        }
        ReadOnlySpan<int> rows = list.AsSpan(Start, Count);
        for (int i = 0; i < rows.Length; i++)
            target[i] = source[rows[i]];
    }
}
