using System.Globalization;
using System.Text.Json;

namespace Linkfit.Benchmarks;

/// <summary>Each workload's fit, timed beside the fastest peer in the same run.</summary>
internal static class Workloads
{
    public static readonly string[] Names =
    [
        "logit",
        "probit",
        "gamma",
        "claims",
        "small",
        "digits",
        "net",
        "premium",
        "postcodes",
        "wide",
    ];

    /// <summary>Prints the table, and says whether every deviance agreed with the best peer's.</summary>
    public static bool Compare(Suite suite, string[] names)
    {
        bool agreed = true;
        if (names.Length > 0)
        {
            Console.WriteLine(
                "\n| Workload | Linkfit (s) | Allocated (MB) | Fastest peer | Its time (s) | Ratio | Deviance | "
                    + "Gap to the peer's |\n|---|---|---|---|---|---|---|---|"
            );
        }

        foreach (string name in names)
        {
            Func<double> fit = Prepare(suite, name, Table.Read(suite.FileOf(name)), new());
            (double seconds, double megabytes, double deviance) = (
                Suite.Best(() => fit()),
                Suite.Allocated(() => fit()),
                fit()
            );
            (string Peer, double Seconds, double Deviance)[] peers = suite.WithPeers
                ? Peers(suite, name)
                : [("", double.NaN, deviance)];
            (string peer, double theirs, _) = peers.MinBy(p => p.Seconds);

            // With a penalty the deviance is not what is minimised, so it is as far off as the peer's coefficients are.
            double gap = Math.Abs(deviance / peers[0].Deviance - 1);
            bool isPenalised = (suite.Setting(name, "ridge") ?? suite.Setting(name, "lasso")) is not null;
            agreed &= gap <= AllowedGap(name, isPenalised);
            Console.WriteLine(
                $"| {name} | {seconds:G3} | {megabytes:G3} | {peer} | {theirs:G3} | {theirs / seconds:F1} | {deviance:G13} | {gap:G2} |"
            );
        }
        return agreed;
    }

    /// <summary>A fit from the table in memory to coefficients, standard errors and deviance.</summary>
    public static Func<double> Prepare(
        Suite suite,
        string name,
        Table table,
        FitOptions options,
        IFamily? family = null
    )
    {
        string formula = suite.Setting(name, "formula")!;
        options = options with
        {
            Ridge = Number("ridge") ?? 0,
            Lasso = Number("lasso") ?? 0,
            Weights = suite.Setting(name, "weights"),
        };
        if (name == "digits")
            return () => -2 * Finished(Multinomial.Fit(table, formula, options)).LogLikelihood;
        family ??= Families.Get(suite.Setting(name, "family")!, suite.Setting(name, "link"), Number("power"));
        if (name != "small")
            return () => Finished(Glm.Fit(family, table, formula, options)).Deviance;
        Design design = Design.FromRows([
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(i => table.Columns.SkipLast(1).Select(column => column.GetNumber(i)).ToArray()),
        ]);
        double[] y = [.. Enumerable.Range(0, table.RowCount).Select(table["y"].GetNumber)];
        return () => Finished(Glm.Fit(family, design, y, options)).Deviance;

        double? Number(string key) =>
            suite.Setting(name, key) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;
    }

    // On postcodes the peer is run at a looser tolerance, since it takes a minute even so.
    private static double AllowedGap(string name, bool isPenalised)
    {
        if (name == "postcodes")
            return 1e-4;
        return isPenalised ? 1e-6 : 1e-9;
    }

    private static T Finished<T>(T fit)
        where T : ModelFit =>
        fit.Converged && double.IsFinite(fit.Coefficients[0].Estimate)
            ? fit
            : throw new InvalidOperationException(fit.Summary());

    private static (string, double, double)[] Peers(Suite suite, string name) =>
        [
            .. Suite
                .Output(
                    "/usr/bin/python3",
                    Path.Combine(AppContext.BaseDirectory, "peers.py"),
                    suite.DataFolder,
                    "--fastest",
                    name
                )
                .Select(line => JsonElement.Parse(line))
                .Select(result =>
                    (
                        result.GetProperty("peer").GetString()!,
                        result.GetProperty("seconds").GetDouble(),
                        result.GetProperty("deviance").GetDouble()
                    )
                ),
        ];
}
