using System.Runtime.CompilerServices;
using Linkfit.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Categorical;

/// <summary>
/// The sum of exp(Ση) over all subsets of one size of a stratum, built a member at a time (Gail, Lubin and Rubinstein
/// 1981). It is kept in logs, and the mean and covariance of Σx are updated as those of a mixture, so nothing overflows
/// or cancels.
/// </summary>
internal readonly struct SubsetSums
{
    /// <summary>
    /// The log odds against an empty sum are infinite. These are finite, yet give shares of exactly 1 and 0.
    /// </summary>
    private const double MaxLogOdds = 1e3;

    private readonly int members;
    private readonly int chosen;
    private readonly int width;

    // For each size k, over the subsets of the members so far: the log of the sum, and the mean and any covariance.
    private readonly double[] logSums;
    private readonly double[][] moments;

    // Working space for the difference between two means.
    private readonly double[] gap;

    /// <param name="members">The size of the stratum.</param>
    /// <param name="chosen">The size of the subsets.</param>
    /// <param name="width">The length of x.</param>
    /// <param name="withCovariance">Whether to keep the covariance as well as the mean.</param>
    public SubsetSums(int members, int chosen, int width, bool withCovariance)
    {
        this.members = members;
        this.chosen = chosen;
        this.width = width;
        gap = new double[width];

        // At first there is only the empty subset.
        logSums = new double[chosen + 1];
        logSums.AsSpan(1).Fill(double.NegativeInfinity);
        moments = new double[chosen + 1][];
        for (int k = 0; k <= chosen; k++)
            moments[k] = new double[withCovariance ? width + width * width : width];
    }

    public double LogSum => logSums[chosen];

    /// <summary>The mean of Σx, when each subset has its term's share of the probability.</summary>
    public ReadOnlySpan<double> Mean => moments[chosen].AsSpan(0, width);

    /// <summary>The covariance of Σx likewise, or nothing if it is not kept.</summary>
    public ReadOnlySpan<double> Covariance => moments[chosen].AsSpan(width);

    /// <summary>Takes in the i-th member.</summary>
    public void AddMember(int i, double eta, double[] x)
    {
        // Smaller subsets could not be filled from the members still to come. Each size reads the one below unchanged.
        int stillToCome = members - 1 - i;
        int smallest = Math.Max(1, chosen - stillToCome);
        for (int k = Math.Min(i + 1, chosen); k >= smallest; k--)
        {
            // A subset of size k either is one of size k − 1 with this member, or does without it.
            double logWith = logSums[k - 1] + eta;
            double logWithout = logSums[k];
            Tails<Scalar> shares = Tails.Logit<Scalar>(Math.Min(logWith - logWithout, MaxLogOdds));
            logSums[k] =
                logWith > logWithout ? logWith - shares.LogTheta.Sum() : logWithout - shares.LogComplement.Sum();
            MixMoments(k, x, shares.Theta.Sum(), shares.Complement.Sum());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MixMoments(int k, double[] x, double shareWith, double shareWithout)
    {
        double[] own = moments[k];
        double[] smaller = moments[k - 1];
        for (int j = 0; j < width; j++)
        {
            double difference = smaller[j] + x[j] - own[j];
            gap[j] = difference;
            own[j] += shareWith * difference;
        }

        bool hasCovariance = own.Length > width;
        if (!hasCovariance)
            return;
        int entry = width;
        for (int a = 0; a < width; a++)
        {
            double scaledGap = shareWithout * gap[a];
            for (int b = 0; b < width; b++, entry++)
                own[entry] = shareWithout * own[entry] + shareWith * (smaller[entry] + scaledGap * gap[b]);
        }
    }
}
