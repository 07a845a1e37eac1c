using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>
/// The exact conditional likelihood: for each stratum, exp(Ση) over its cases, as a share of the sum of the same over
/// all subsets of as many members.
/// </summary>
internal sealed class ConditionalObjective(Stratum[] strata, int size, Resources resources) : Objective(size)
{
    private const int LeastStrataPerChunk = 16;

    /// <summary>A stratum costs about as much as clearing and merging this many entries of the information.</summary>
    private const int EntriesPerStratum = 100;

    /// <summary>An allowance for rounding: twice the size with which η and the log of a sum enter the loss.</summary>
    private const double MagnitudePerTerm = 4;

    // The sums lie in one array: the loss, its magnitude, the score, and then any information.
    private const int LossIndex = 0;
    private const int MagnitudeIndex = 1;
    private const int ScoreStart = 2;

    // It depends on the model alone, so that the order of the sums does not depend on the number of threads.
    private readonly int strataPerChunk = Math.Max(LeastStrataPerChunk, size * size / EntriesPerStratum);

    private int InformationStart => ScoreStart + Size;

    public override void Dispose() { }

    protected override Evaluation Compute(double[] beta, Information information)
    {
        bool withInformation = information != Information.None;
        double[] total = SumStrata(beta, withInformation);
        RowSums sums = RowSums.Empty with { Loss = total[LossIndex], Magnitude = total[MagnitudeIndex] };
        return new(beta, information, sums, total[ScoreStart..InformationStart])
        {
            Matrix = withInformation ? Symmetric(total[InformationStart..]) : null,
            Scale = Math.Min(1, sums.Loss / strata.Length),
        };
    }

    private double[] SumStrata(double[] beta, bool withInformation)
    {
        double[] total = new double[InformationStart + (withInformation ? Size * Size : 0)];
        double[][] parts = new double[resources.Threads][];
        int chunks = (strata.Length + strataPerChunk - 1) / strataPerChunk;
        Chunks.Run(chunks, resources, SumChunk, worker => VectorOps.AddScaled(1, parts[worker], total));
        return total;

        void SumChunk(int worker, int chunk)
        {
            Array.Clear(parts[worker] ??= new double[total.Length]);
            foreach (Stratum stratum in strata.Skip(chunk * strataPerChunk).Take(strataPerChunk))
                AddStratum(stratum, beta, withInformation, parts[worker]);
        }
    }

    private double[] Symmetric(double[] lowerTriangle)
    {
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < i; j++)
                lowerTriangle[j * Size + i] = lowerTriangle[i * Size + j];
        }
        return lowerTriangle;
    }

    private void AddStratum(Stratum stratum, double[] beta, bool withInformation, double[] sums)
    {
        resources.Cancellation.ThrowIfCancellationRequested();

        // Choosing the controls, with η's sign changed, is the same as choosing the cases. So choose the fewer.
        bool choosesCases = stratum.Cases <= stratum.Controls;
        double sign = choosesCases ? 1 : -1;

        double[] ownBeta = Array.ConvertAll(stratum.Columns, j => beta[j]);
        double[] etas = new double[stratum.Members.Length];
        double[] observed = new double[ownBeta.Length];
        for (int i = 0; i < etas.Length; i++)
        {
            StratumMember member = stratum.Members[i];
            etas[i] = sign * (member.Offset + VectorOps.Dot(member.X, ownBeta));
            sums[MagnitudeIndex] += MagnitudePerTerm * Math.Abs(etas[i]);
            if (member.IsCase != choosesCases)
                continue;
            sums[LossIndex] -= 2 * etas[i];
            VectorOps.AddScaled(1, member.X, observed);
        }

        var moments = new StratumMoments(stratum, etas, Math.Min(stratum.Cases, stratum.Controls), withInformation);
        sums[LossIndex] += 2 * moments.LogSum;
        sums[MagnitudeIndex] += MagnitudePerTerm * Math.Sqrt(etas.Length) * Math.Abs(moments.LogSum);
        ReadOnlySpan<double> expected = moments.Mean;
        for (int k = 0; k < observed.Length; k++)
            sums[ScoreStart + stratum.Columns[k]] += sign * (observed[k] - expected[k]);
        if (withInformation)
            moments.AddCovariance(stratum.Columns, sums.AsSpan(InformationStart), Size);
    }
}
