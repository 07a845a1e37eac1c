using System.Runtime.ExceptionServices;

namespace Linkfit.Numerics;

/// <summary>Parallel work whose result does not depend on the number of threads.</summary>
internal static class Chunks
{
    /// <summary>
    /// Runs work(worker, chunk) for each chunk and, one at a time in the order of the chunks, merge(worker). Sums are
    /// thus always added in the same order, with only one partial sum in memory for each worker.
    /// </summary>
    public static void Run(int chunks, Resources resources, Action<int, int> work, Action<int>? merge = null)
    {
        var job = new Job(chunks, work, merge, resources.Cancellation);
        int workers = Math.Min(chunks, resources.Threads);
        if (workers > 1)
            Parallel.For(0, workers, job.RunWorker);
        else
            job.RunWorker(0);
        job.ThrowIfFailed();
    }

    /// <summary>A value for each number below a count, where each is dear and independent of the others.</summary>
    public static double[] Map(int count, Resources resources, Func<int, double> value)
    {
        const int ChunkLength = 256;
        double[] values = new double[count];
        Run((count + ChunkLength - 1) / ChunkLength, resources, FillChunk);
        return values;

        void FillChunk(int worker, int chunk)
        {
            for (int i = chunk * ChunkLength; i < Math.Min(count, (chunk + 1) * ChunkLength); i++)
                values[i] = value(i);
        }
    }

    /// <summary>What the workers of one run share.</summary>
    private sealed class Job(int chunks, Action<int, int> work, Action<int>? merge, CancellationToken cancellation)
    {
        /// <summary>
        /// Tells <see cref="SpinWait"/> never to sleep for a millisecond, which would hold up all later chunks.
        /// </summary>
        private const int NeverSleep = -1;

        private int claimedChunks;
        private int mergedChunks;
        private ExceptionDispatchInfo? firstFailure;

        private bool HasFailed => Volatile.Read(ref firstFailure) is not null;

        /// <summary>Takes chunks until none is left or some worker has failed.</summary>
        public void RunWorker(int worker)
        {
            try
            {
                TakeChunks(worker);
            }
            catch (Exception exception)
            {
                // Kept for the caller, who then sees the exception itself and not an AggregateException.
                Interlocked.CompareExchange(
                    ref firstFailure,
                    ExceptionDispatchInfo.Capture(exception),
                    comparand: null
                );
            }
        }

        public void ThrowIfFailed() => firstFailure?.Throw();

        private void TakeChunks(int worker)
        {
            while (!HasFailed)
            {
                int chunk = Interlocked.Increment(ref claimedChunks) - 1;
                if (chunk >= chunks)
                    return;

                cancellation.ThrowIfCancellationRequested();
                work(worker, chunk);
                if (merge is null)
                    continue;

                if (!WaitForTurn(chunk))
                    return;
                merge(worker);
                Volatile.Write(ref mergedChunks, chunk + 1);
            }
        }

        /// <summary>
        /// Waits until every earlier chunk is merged. False if a worker fails, since the turn may never come.
        /// </summary>
        private bool WaitForTurn(int chunk)
        {
            SpinWait wait = default;
            while (Volatile.Read(ref mergedChunks) != chunk)
            {
                if (HasFailed)
                    return false;
                wait.SpinOnce(sleep1Threshold: NeverSleep);
            }
            return true;
        }
    }
}
