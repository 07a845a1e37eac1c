namespace Linkfit.Sql.Tests;

[GlmFamily(Link.Logit, Support.Counts, ThetaIsMean = false)]
internal sealed partial class Geometric
{
    static double A(double theta) => theta;

    static double B(double y) => 1;

    static double Q(double theta) => Math.Log(1 - theta);
}

/// <summary>What every engine must do, held to the fit of the same rows in memory.</summary>
internal static class EngineChecks
{
    public const string OddName = "it's \"a\" `col`; {0} \\";

    private static readonly string[] OddLevels = ["O'Neil", "a\\b {1}", "x'); DROP TABLE sim; --", "é\"`"];

    /// <summary>The simulated rows with gaps, a zero weight, and a column whose name and levels need quoting.</summary>
    public static readonly Table Rows = Sim.With(
            Column.Of("gaps", Sim["x"].Values().Select((x, i) => i % 9 == 0 ? double.NaN : x * x))
        )
        .With(Column.Of("w0", Sim["w"].Values().Select((w, i) => i % 7 == 0 ? 0 : w)))
        .With(Column.Of("time", Sim["z"].Values().Select(z => 1.7e9 + Math.Round(1000 * z))))
        .With(Column.Of(OddName, Enumerable.Range(0, 160).Select(i => i % 11 == 0 ? null : OddLevels[i % 4])));

    public static void MatchMemory(SqlSource source) =>
        Assert.All(
            new (IFamily Family, string Formula, FitOptions? Options)[]
            {
                (new Poisson(), "count ~ x * g + factor(k) + h:z + offset(log(exposure))", new() { Weights = "w0" }),
                (new Probit(), "cbind(hits, trials - hits) ~ poly(z, 2):h + scale(gaps)", new() { Frequency = "f" }),
                (new Binomial(), "h ~ I(x > 0 & g != \"b\") + time", null),
                (new CLogLog(), "I(2 * binary - 1) ~ 0 + g:h + sqrt(z)", null),
                (
                    new Gamma(),
                    $"amount ~ `{OddName.Replace("\\", "\\\\").Replace("`", "\\`")}` * gaps",
                    new() { Weights = "w" }
                ),
                (new Gaussian(), "amount ~ x + z + I(x - 2 * z) + g + I(g %in% c(\"b\", \"c\"))", null),
                (new Tweedie(1.5), "loss ~ x + relevel(g, \"c\")", new() { Ridge = 3 }),
                (
                    new NegativeBinomial(2),
                    "spread ~ z + g",
                    new()
                    {
                        Ridge = 3,
                        PenalizeIntercept = true,
                        ReferenceLevels = new Dictionary<string, string> { ["g"] = "d" },
                    }
                ),
                (new Geometric(), "spread ~ x + g", null),
            },
            model =>
                Same(
                    Glm.Fit(model.Family, Rows, model.Formula, model.Options),
                    Glm.Fit(model.Family, source, model.Formula, model.Options),
                    Rows
                )
        );

    public static void Same(GlmFit memory, GlmFit engine, Table rows)
    {
        Assert.Equal(memory.Coefficients.Select(c => c.Name), engine.Coefficients.Select(c => c.Name));
        Assert.Equal(memory.Warnings.Select(w => w.Message), engine.Warnings.Select(w => w.Message));
        Assert.Equal((memory.Observations, memory.DroppedRows), (engine.Observations, engine.DroppedRows));
        Close(memory.Estimates(), engine.Estimates(), 1e-8);
        Close(memory.Errors(), engine.Errors(), 1e-8);
        // An engine cannot sum the Tweedie's series.
        double aic = memory.Family is Tweedie ? double.NaN : memory.Aic;
        Close(
            [memory.Deviance, memory.NullDeviance, aic, memory.DfResidual],
            [engine.Deviance, engine.NullDeviance, engine.Aic, engine.DfResidual],
            1e-8
        );
        Close(memory.Predict(rows).Mean, engine.Predict(rows).Mean, 1e-8);
    }

    public static void RefuseByName(SqlSource source)
    {
        Refused(() => Glm.Fit<Poisson>(source, "count ~ x", new() { Lasso = 1 }), "lasso");
        Refused(() => Glm.Fit<Poisson>(source, "count ~ ns(x, 3)"), "ns()");
        Refused(() => Glm.Fit<NegativeBinomial>(source, "count ~ x"), "size");
        Refused(() => Glm.Fit<Tweedie>(source, "loss ~ x"), "estimated power");
        Refused(() => Glm.Fit<Rayleigh>(source, "amount ~ x"), "statistic T");
        Refused(() => Glm.Fit<UpToTwo>(source, "count ~ x"), "from 0 to 2");
        Refused(() => Glm.Fit<Poisson>(source, "count ~ expsure"), "Did you mean 'exposure'");
        Refused(() => Glm.Fit<Poisson>(source, "amount ~ x"), "amount", "count");
        Refused(() => Glm.Fit<Poisson>(source, "count ~ log(x)"), "log(x)", "finite");
        Refused(() => Glm.Fit<Poisson>(source, "count ~ z", new() { Weights = "x" }), "weight");
        Refused(() => Glm.Fit<Poisson>(source, "count ~ x").Diagnostics(), "database fit");

        GlmFit separated = Glm.Fit<Poisson>(source, "count * (g != \"c\") ~ g");
        Assert.False(separated.Converged);
        Assert.Equal(["gc"], Warned(separated.Warnings, WarningCode.NotConverged).Terms);
        Warned(
            Glm.Fit<Poisson>(source, "count ~ I(set + 2000) + I((set + 2000)^2) + I((set + 2000)^3)").Warnings,
            WarningCode.Accuracy
        );
    }

    public static string Csv(Table table, string missing) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, table.RowCount)
                .Select(i =>
                    string.Join(
                        ',',
                        table.Columns.Select(c =>
                            c.GetText(i) is not { } cell ? missing
                            : c.Kind == ColumnKind.Text ? Quoted(cell)
                            : cell
                        )
                    )
                )
        ) + "\n";

    public static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";
}

[GlmFamily(Link.Log, Support.Positive)]
internal sealed partial class Rayleigh
{
    static double A(double theta) => 1 / theta;

    static double B(double y) => 2 * y;

    static double Q(double theta) => -1 / theta;

    static double T(double y) => y * y;
}

[GlmFamily(Link.Log, Support.Counts, ThetaIsMean = false)]
internal sealed partial class UpToTwo
{
    const double HighestY = 2;

    static double A(double theta) => 1 / Math.Pow(1 + theta, 2);

    static double B(double y) => Special.Choose(2, y);

    static double Q(double theta) => Math.Log(theta);
}
