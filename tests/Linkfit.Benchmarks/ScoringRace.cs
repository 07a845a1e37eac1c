using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Linkfit.Benchmarks;

/// <summary>A row of the claims workload.</summary>
public sealed record Claim(
    double X0,
    double X1,
    double X2,
    double X3,
    double X4,
    string F0,
    string F1,
    string F2,
    string F3,
    string F4,
    string F5,
    string F6,
    string F7,
    double Exposure
);

/// <summary>Times the scoring of one record: compiled, bound at run time, written by hand, and by Predict.</summary>
/// <remarks>
/// The models exist only once they are fitted, so their code is compiled here. It is the exported C#, which is what the
/// generator emits. Every contender is called through a delegate, on records whose texts are not interned.
/// </remarks>
internal static class ScoringRace
{
    private const int Records = 20_000;

    private static readonly TimeSpan TimeForRace = TimeSpan.FromSeconds(6);

    public static void Run(Suite suite)
    {
        Table data = Table.Read(suite.FileOf("claims"));
        Claim[] records = [.. Enumerable.Range(0, Records).Select(row => RecordOf(data, row))];

        GlmFit claims = Glm.Fit<Poisson>(data, "y ~ . - exposure + offset(log(exposure))");
        Race(
            "claims",
            claims,
            records,
            HandWritten.Claims(claims, bySwitch: true),
            HandWritten.Claims(claims, bySwitch: false)
        );

        GlmFit small = Glm.Fit<Binomial>(data, "y > 0 ~ x0 + f1");
        Race(
            "logit",
            small,
            records,
            HandWritten.Logit(small, bySwitch: true),
            HandWritten.Logit(small, bySwitch: false)
        );

        GlmFit curved = Glm.Fit<Poisson>(
            data,
            "y ~ bs(x0, knots = c(-1, 0, 1)) + poly(x1, 2) + cut(x2, c(-Inf, -1, 0, 1, Inf)) + f0 * x3"
        );
        GlmFit byHand = Glm.Fit<Poisson>(data, HandWritten.CurvedFormula);
        Race("curves", curved, records, HandWritten.Curved(byHand));

        CategoricalFit classes = Multinomial.Fit(data, "pmin(y, 2) ~ x0 + x1 + f1");
        Race("three classes", classes, records, HandWritten.Classes(classes));
    }

    private static Claim RecordOf(Table data, int row)
    {
        double X(int k) => data[$"x{k}"].GetNumber(row);
        string F(int k) => new(data[$"f{k}"].GetText(row));
        return new(
            X(0),
            X(1),
            X(2),
            X(3),
            X(4),
            F(0),
            F(1),
            F(2),
            F(3),
            F(4),
            F(5),
            F(6),
            F(7),
            data["exposure"].GetNumber(row)
        );
    }

    private static void Race(string title, ModelFit fit, Claim[] records, params string[] byHand)
    {
        Func<Claim, double> compiled = Compile(fit.ToCSharp(), CallOf(fit));
        Func<Claim, double> bound = Bind(fit);
        Func<Claim, double>[] handWritten = Array.ConvertAll(byHand, members => Compile(model: "", members));
        foreach (Func<Claim, double> other in handWritten.Append(bound))
        {
            if (!records.All(record => Math.Abs(other(record) / compiled(record) - 1) < 1e-6))
                throw new InvalidOperationException($"The scores of {title} disagree.");
        }

        double[] times = Nanoseconds([compiled, bound, .. handWritten], records);
        (double own, double scorer, double hand) = (times[0], times[1], times[2..].Min());
        double predict = Nanoseconds([record => ByPredict(fit, record)], records[..100])[0];
        double bytes = 1e6 * Suite.Allocated(() => Total(compiled, records)) / Records;
        double scorerBytes = 1e6 * Suite.Allocated(() => Total(bound, records)) / Records;
        Console.WriteLine(
            $"{title}: by hand {hand:F1} ns, compiled {own:F1} ns ({own / hand:F2} times, {bytes:F0} bytes), "
                + $"scorer {scorer:F1} ns ({scorer / hand:F2} times, {scorerBytes:F0} bytes), Predict {predict / 1000:F0} µs"
        );
    }

    // For a model of classes, every contender computes all the probabilities and returns the last.
    private static string CallOf(ModelFit fit)
    {
        IEnumerable<string> read = FormulaColumns.Of(fit.Formula!)?.Skip(1)
            ?? typeof(Claim).GetProperties().Select(own => own.Name.ToLowerInvariant());
        string arguments = string.Join(
            ", ",
            read.Select(name => $"{name}: r.{char.ToUpperInvariant(name[0])}{name[1..]}")
        );
        return fit is CategoricalFit
            ? $"public static double Score(Claim r) {{ Span<double> p = stackalloc double[3]; "
                + $"Model.Probabilities({arguments}, probabilities: p); "
                + "return p[2]; }"
            : $"public static double Score(Claim r) => Model.Mean({arguments});";
    }

    private static Func<Claim, double> Bind(ModelFit fit)
    {
        if (fit is GlmFit glm)
            return glm.Scorer<Claim>().Mean;

        ClassScorer<Claim> scorer = ((CategoricalFit)fit).Scorer<Claim>();
        return record =>
        {
            Span<double> probabilities = stackalloc double[3];
            scorer.Probabilities(record, probabilities);
            return probabilities[2];
        };
    }

    private static double ByPredict(ModelFit fit, Claim record) =>
        fit is GlmFit glm
            ? glm.Predict(Table.From([record])).Mean[0]
            : ((CategoricalFit)fit).Predict(Table.From([record])).Probabilities[0][2];

    // The contenders take turns, so that a busy spell of the machine slows them all. Each keeps its best pass.
    private static double[] Nanoseconds(Func<Claim, double>[] contenders, Claim[] records)
    {
        double[] best = [.. contenders.Select(_ => double.PositiveInfinity)];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeForRace; )
        {
            for (int k = 0; k < contenders.Length; k++)
            {
                long start = Stopwatch.GetTimestamp();
                Total(contenders[k], records);
                best[k] = Math.Min(best[k], Stopwatch.GetElapsedTime(start).TotalNanoseconds / records.Length);
            }
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Total(Func<Claim, double> score, Claim[] records)
    {
        double total = 0;
        foreach (Claim record in records)
            total += score(record);
        return total;
    }

    private static Func<Claim, double> Compile(string model, string members)
    {
        string caller =
            $"using System; using System.Collections.Frozen; using System.Collections.Generic; "
            + $"using Linkfit.Benchmarks; class Caller {{ {members} }}";
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path));
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release
        );
        var compilation = CSharpCompilation.Create(
            "Race",
            [CSharpSyntaxTree.ParseText(model), CSharpSyntaxTree.ParseText(caller)],
            references,
            options
        );

        using var image = new MemoryStream();
        if (compilation.Emit(image) is { Success: false } failure)
            throw new InvalidOperationException(string.Join('\n', failure.Diagnostics.Take(5)));
        return Assembly
            .Load(image.ToArray())
            .GetType("Caller")!
            .GetMethod("Score")!
            .CreateDelegate<Func<Claim, double>>();
    }
}
