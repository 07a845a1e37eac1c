using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

// What is read from a loaded block: Xβ, single rows, and X itself written out.
internal sealed unsafe partial class DesignBlock
{
    // The strips that Expand writes, allocated when it is first called.
    private Scratch? expanded;

    /// <summary>Coefficients by slot, as <see cref="AddProduct"/> takes them. A slot with no column gets 0.</summary>
    public static double[] BySlot(Design design, ReadOnlySpan<double> beta)
    {
        double[] bySlot = new double[design.SlotColumns.Length];
        for (int slot = 0; slot < bySlot.Length; slot++)
        {
            int column = design.SlotColumns[slot];
            if (column != SlotLayout.NoColumn)
                bySlot[slot] = beta[column];
        }
        return bySlot;
    }

    /// <summary>η += Xβ.</summary>
    public void AddProduct(double[] bySlot, double* eta)
    {
        fixed (double* beta = bySlot)
        {
            VectorOps.Best.AddProduct(Dense, Stride, Design.Dense.Length, beta, eta, PaddedCount);
            AddScatteredProduct(beta, eta);
        }
    }

    /// <summary>As <see cref="AddProduct"/> for several sets of coefficients.</summary>
    /// <param name="bySlot">A multiple of four sets, one after another.</param>
    /// <param name="eta">The first of as many buffers.</param>
    public void AddProducts(double[] bySlot, double* eta)
    {
        int slots = Design.SlotColumns.Length;
        int sets = bySlot.Length / slots;
        fixed (double* allSets = bySlot)
        {
            for (int set = 0; set < sets; set++)
            {
                double* beta = allSets + set * slots;
                double* setEta = Strip(eta, set);

                // The dense kernel serves this set and the next three with one reading of X.
                if (set % Tile.Width == 0)
                {
                    VectorOps.Best.AddFourProducts(
                        Dense,
                        Stride,
                        Design.Dense.Length,
                        beta,
                        slots,
                        setEta,
                        PaddedCount
                    );
                }

                AddScatteredProduct(beta, setEta);
            }
        }
    }

    /// <summary>The block with a strip for every column, in the columns' order. The caller may overwrite it.</summary>
    public double* Expand()
    {
        // Three strips of slack, so that four columns may safely be read from any one onwards.
        expanded ??= new((long)Stride * (Design.Size + Tile.Width - 1));
        double* x = expanded.Start;
        new Span<double>(x, Stride * Design.Size).Clear();
        for (int j = 0; j < Design.Dense.Length; j++)
        {
            var target = new Span<double>(Strip(x, Design.Dense[j].Index), Count);
            new Span<double>(DenseStrip(j), Count).CopyTo(target);
        }
        if (Design.Dense.Length < Design.Size)
            ExpandScattered(x);
        return x;
    }

    /// <summary>Adds a multiple of one row to a vector with an entry for each column.</summary>
    public void AddRow(int i, double factor, double[] target) =>
        ForEachEntry(i, (column, value) => target[column] += factor * value);

    /// <summary>Gives the column and value of each entry of a row that may be other than zero.</summary>
    public void ForEachEntry(int i, Action<int, double> action)
    {
        for (int j = 0; j < Design.Dense.Length; j++)
            action(Design.Dense[j].Index, DenseStrip(j)[i]);
        for (int f = 0; f < Design.Factors.Length; f++)
        {
            int column = Design.SlotColumns[Slots(f)[i]];
            if (column != SlotLayout.NoColumn)
                action(column, Values(f) == null ? 1 : Values(f)[i]);
        }

        if (Design.Sparse is not { } sparse)
            return;
        int row = SourceRow(i);
        for (int k = sparse.Starts[row]; k < sparse.Starts[row + 1]; k++)
            action(Design.Dense.Length + sparse.Indices[k], sparse.Values[k]);
    }

    /// <summary>Gives the slot and value of each entry of a row outside the dense columns.</summary>
    public void ForEachScattered(int i, Action<int, double> action)
    {
        for (int f = 0; f < Design.Factors.Length; f++)
        {
            double* values = Values(f);
            action(Slots(f)[i], values == null ? 1 : values[i]);
        }

        if (Design.Sparse is not { } sparse)
            return;
        int row = SourceRow(i);
        for (int k = sparse.Starts[row]; k < sparse.Starts[row + 1]; k++)
            action(Design.DenseSlots + sparse.Indices[k], sparse.Values[k]);
    }

    private void ExpandScattered(double* x)
    {
        // The row is declared out here so that one delegate serves them all.
        int i = 0;
        Action<int, double> writeEntry = (slot, value) =>
        {
            int column = Design.SlotColumns[slot];
            if (column != SlotLayout.NoColumn)
                Strip(x, column)[i] = value;
        };
        for (; i < Count; i++)
            ForEachScattered(i, writeEntry);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddScatteredProduct(double* beta, double* eta)
    {
        int factors = Design.Factors.Length;
        int f = 0;
        while (f < factors)
        {
            if (StartsThreePlainFactors(f, end: factors))
            {
                AddThreePlainFactors(f, beta, eta);
                f += 3;
            }
            else
            {
                AddFactor(f, beta, eta);
                f++;
            }
        }
        if (Design.Sparse is { } sparse)
            AddSparseProduct(sparse, beta, eta);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddThreePlainFactors(int factor, double* beta, double* eta)
    {
        int* first = Slots(factor);
        int* second = Slots(factor + 1);
        int* third = Slots(factor + 2);
        nint count = Count;
        for (nint i = 0; i < count; i++)
            eta[i] += beta[first[i]] + beta[second[i]] + beta[third[i]];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFactor(int factor, double* beta, double* eta)
    {
        int* slots = Slots(factor);
        double* values = Values(factor);
        nint count = Count;
        for (nint i = 0; i < count; i++)
            eta[i] += values == null ? beta[slots[i]] : beta[slots[i]] * values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSparseProduct(SparseRows sparse, double* beta, double* eta)
    {
        double* sparseBeta = beta + Design.DenseSlots;
        int count = Count;
        for (int i = 0; i < count; i++)
        {
            int row = SourceRow(i);
            double sum = 0;
            for (int k = sparse.Starts[row]; k < sparse.Starts[row + 1]; k++)
                sum += sparseBeta[sparse.Indices[k]] * sparse.Values[k];
            eta[i] += sum;
        }
    }
}
