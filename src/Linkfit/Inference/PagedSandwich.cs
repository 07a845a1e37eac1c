using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>The sandwich covariances of a fit to streamed rows, whose meat is added up a page at a time.</summary>
internal sealed class PagedSandwich
{
    private readonly GlmFit fit;
    private readonly Sample sample;
    private readonly Triangle information;
    private readonly double[][] basis;
    private readonly SandwichCovariance covariance;

    public PagedSandwich(GlmFit fit)
    {
        this.fit = fit;
        sample = fit.Training!.Sample;
        information = (Triangle)RowScores.InformationOf(fit, fit.Training.Solution);
        basis = information.InverseRoot();
        covariance = new(fit, information, fit.Dispersion);
    }

    public Estimates ByRow(Sandwich kind)
    {
        // By the normal equations the pages' matrices can be added before the change of basis, which costs p³.
        bool byQr = !information.IsWellConditioned;
        double[] matrix = new double[information.Size * information.Size];
        double[][] meat = Array.ConvertAll(basis, _ => new double[basis.Length]);
        lock (sample.Rows.Paged!.Pager.Gate)
        {
            foreach (Sample page in sample.Pages)
            {
                double[] squares = new SandwichEstimator(fit, ScoresOf(page)).AdjustedSquaredScores(kind);
                Evaluation gram = RowObjective.Gram(page.Design, i => squares[i], byQr, Resources.All);
                if (byQr)
                    meat = [.. meat.Zip(SandwichAlgebra.InBasis(gram.Upper!, isRoot: true, basis), ArrayMath.Plus)];
                else
                    VectorOps.AddScaled(1, gram.Matrix!, matrix);
            }
        }
        return covariance.Of(
            basis,
            byQr ? meat : SandwichAlgebra.InBasis(matrix, isRoot: false, basis),
            $"sandwich ({kind})"
        );
    }

    public Estimates ByCluster(string column) => covariance.ByCluster(basis, MeatBy(sample.StreamedLabels!(column)));

    public Estimates ByTwoClusters(string first, string second)
    {
        (PagedLabels rows, PagedLabels columns) = (sample.StreamedLabels!(first), sample.StreamedLabels!(second));
        return covariance.ByTwoClusters(basis, MeatBy(rows), MeatBy(columns), MeatBy(rows, columns).Meat);
    }

    private RowScores ScoresOf(Sample page) =>
        RowScores.Of(fit, page, fit.Estimates.Predictor.On(page.Design, page.Offset, Resources.All), information);

    // Each pass takes the clusters whose keys hash to one share, and there are as many shares as the budget needs.
    private ClusteredMeat MeatBy(params PagedLabels[] labels)
    {
        lock (sample.Rows.Paged!.Pager.Gate)
        {
            using var products = new OuterProducts(basis.Length);
            int count = 0;
            Stack<Share> shares = new([new(Of: 1, Which: 0)]);
            while (shares.TryPop(out Share share))
            {
                (List<double[]>? sums, int parts) = TrySumScores(labels, share);
                for (int part = 0; sums is null && part < parts; part++)
                    shares.Push(new(share.Of * parts, share.Which + part * share.Of));
                foreach (double[] score in sums ?? [])
                    products.Add(information.Whiten(score));
                count += sums?.Count ?? 0;
            }

            SandwichCovariance.RequireClusters(labels[0].Name, count);
            return new(
                labels[0].Name,
                count,
                Array.ConvertAll(products.ToRows(), row => row.Times(count / (count - 1.0))),
                labels[0].Warnings
            );
        }
    }

    // Each cluster's score. If they are too many for the budget, it gives a guess at how many parts to split the share
    // into.
    private (List<double[]>? Sums, int Parts) TrySumScores(PagedLabels[] labels, Share share)
    {
        const int BytesPerEntry = 100;
        const int MaxParts = 16;
        long most = Math.Max(
            1,
            sample.Rows.Paged!.Pager.Budget / 2 / (BytesPerEntry + sizeof(double) * information.Size)
        );
        Dictionary<(double, double), double[]> sums = [];
        foreach (Page page in sample.Rows.Pages(withDesign: true))
        {
            Sample rows = sample.On(page.Rows);
            double[][] keys = Array.ConvertAll(labels, column => KeysOf(column, page.Index, rows));
            Sample own = rows.On(page.Rows.Where(row => share.Has(keys[0][row], keys[^1][row])));
            double[] scores = ScoresOf(own).Scores;
            foreach ((int i, List<(int Index, double Value)> entries) in RowPass.Entries(own.Design).Index())
            {
                (double, double) key = (keys[0][own.Rows[i]], keys[^1][own.Rows[i]]);
                if (!sums.TryGetValue(key, out double[]? sum))
                    sums[key] = sum = new double[information.Size];
                if (sums.Count > most)
                    return (null, (int)Math.Clamp(sample.Rows.Count / (page.Start + 1L) + 1, 2, MaxParts));
                foreach ((int j, double value) in entries)
                    sum[j] += scores[i] * value;
            }
        }
        return ([.. sums.Values], Parts: 1);
    }

    private static double[] KeysOf(PagedLabels labels, int page, Sample rows)
    {
        double[] keys = labels.KeysOf(page);
        rows.CheckLabels(new(labels.Name, ColumnKind.Number, keys, keys.Length), "cluster");
        return keys;
    }

    /// <summary>The clusters whose hash leaves one remainder.</summary>
    private readonly record struct Share(long Of, long Which)
    {
        public bool Has(double first, double second) =>
            Of == 1 || (long)(Mixed(Mixed(Bits(first)) + Bits(second)) >> 1) % Of == Which;

        private static ulong Bits(double key) => BitConverter.DoubleToUInt64Bits(key + 0.0);

        // Multiplying by an odd constant carries low bits up, and the shifts bring high bits down.
        private static ulong Mixed(ulong bits)
        {
            bits = (bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15;
            return bits ^ (bits >> 29);
        }
    }
}
