using System.Globalization;
using System.Runtime.Intrinsics;
using Linkfit.Benchmarks;

if (args.Length < 1)
{
    Console.Error.WriteLine(
        "usage: Linkfit.Benchmarks DATA-FOLDER [--alone] "
            + "[WORKLOAD | neighbours | densities | pscl | scoring | scaling | limits | mlnet | path | bootstrap | parquet]...\n"
            + "       Linkfit.Benchmarks DATA-FOLDER first | sweep [WORD]..."
    );
    return 2;
}
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var suite = new Suite(args[0], WithPeers: !args.Contains("--alone"));
string[] chosen = [.. args[1..].Except(["--alone"])];
if (chosen is ["first"])
{
    Neighbours.FirstFit(suite);
    return 0;
}
if (chosen is ["sweep", .. var words])
{
    Sweep.Run(words);
    return 0;
}

int vectorBits = Vector256.IsHardwareAccelerated ? 256 : 128;
if (Vector512.IsHardwareAccelerated)
    vectorBits = 512;
Console.WriteLine($"{Environment.ProcessorCount} cores, {vectorBits}-bit vectors, .NET {Environment.Version}");

bool agreed = Workloads.Compare(suite, [.. Workloads.Names.Where(Wanted)]);
(string Name, Action<Suite> Run)[] extras =
[
    ("neighbours", Neighbours.Run),
    ("densities", DensityFits.Run),
    ("pscl", OtherPeers.ZeroInflated),
    ("scoring", ScoringRace.Run),
    ("scaling", Scaling.Run),
    ("limits", HardwareLimits.Run),
    ("mlnet", OtherPeers.MlNet),
    ("path", OtherPeers.Path),
    ("bootstrap", OtherPeers.Bootstrap),
    ("parquet", LargeParquet.Write),
];
foreach ((_, Action<Suite> run) in extras.Where(extra => Wanted(extra.Name)))
    run(suite);
return agreed ? 0 : 1;

bool Wanted(string name) => chosen.Length == 0 || chosen.Contains(name);
