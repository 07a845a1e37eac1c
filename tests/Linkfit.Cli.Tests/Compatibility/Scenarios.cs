namespace Linkfit.Cli.Tests.Compatibility;

/// <summary>
/// Command lines that between them use every flag, and reach every JSON key and warning code. They run in order, so a
/// model is saved before it predicts. One that Cli.Shipped.txt names stands for a user's script, so never change it.
/// </summary>
internal static class Scenarios
{
    /// <summary>Each kind of model and of output, with every key that it gives recorded under its name.</summary>
    public static readonly Scenario[] OfKeys =
    [
        new("demo", "demo"),
        new("families", "families"),
        .. Fits(),
        .. Workflows(),
        .. Predictions(),
        .. Comparisons(),
        .. Validations(),
        .. Tables(),
    ];

    /// <summary>
    /// A cause of each warning. Only the codes are recorded, so a cause may be replaced if a solver overcomes it.
    /// </summary>
    public static readonly Scenario[] OfWarnings =
    [
        new("aliased-column", "fit sim.csv count~x+I(2*x) --family poisson"),
        new("separated-classes", "fit sim.csv x>0~x --family binomial"),
        new("risk-of-one", "fit certain.csv y~g --family binomial --link log"),
        new("one-iteration", "fit sim.csv count~x --family poisson --max-iterations 1"),
        new("long-steps", "fit sim.csv amount~x+z --family gaussian --solver steepest-ascent --learning-rate 5"),
        new("underdispersed-counts", "fit sim.csv f~1 --family negative-binomial"),
        new("tweedie-at-zero", "fit sim.csv loss~x --family tweedie --power 2"),
        new("shares-without-trials", "fit moths.csv share~dose --family binomial"),
        new("row-of-totals", "fit totalled.csv y~1 --family poisson"),
        new("constant-in-strata", "fit sim.csv binary~x+set --family conditional-logit --strata set"),
        new("small-table", "table tea.csv --rows row --columns column --count count"),
        new("empty-cell", "table certain.csv --rows g --columns y"),
        new("crossing-slopes", "predict separate-slopes.json far.csv"),
        new("few-rows", "validate ten-points.csv y~x --family binomial --bootstrap 100"),
        new(
            "nearly-collinear",
            "fit sim.csv count~I(set+2000)+I((set+2000)^2)+I((set+2000)^3) --family poisson --engine duckdb"
        ),
    ];

    /// <summary>
    /// Flags that add no key, and values that help does not list as choices. Only the exit code is recorded.
    /// </summary>
    public static readonly Scenario[] OfInput =
    [
        new("standard-input", "fit - count~x --family poisson"),
        new("separator-tab", "fit tabs.csv y~x --family poisson --separator tab --decimal , --encoding windows-1250"),
        new("separator-backslash-t", @"fit tabs.csv y~x --family poisson --separator \t"),
        new("separator-space", "fit spaces.csv y~x --family poisson --separator space --decimal ."),
        new("separator-character", "fit sim.csv count~x --family poisson --separator ,"),
        new("header-and-codes", "fit sim.csv count~x --family poisson --header-row 1 --missing -99 --missing ."),
        new("dialect-in-duckdb", "fit tabs.csv y~x --family poisson --separator tab --decimal , --engine duckdb"),
        new("stream", "fit sim.csv count~x --family poisson --engine stream --memory 64MB --temp-folder ."),
        new("names-as-in-R", "fit sim.csv amount~1 --family inverse.gaussian --link 1/mu^2"),
        new("names-in-capitals", "fit sim.csv amount~x --family Gamma --link LOG --covariance HC1"),
        new(
            "weights",
            "fit sim.csv amount~x+g --family gaussian --weights w --frequency f --reference g=b --threads 1"
        ),
        new("given-size", "fit sim.csv spread~x --family negative-binomial --size 2.5 --start 1,0.5"),
        new("batches", "fit sim.csv amount~x --family gaussian --solver stochastic-gradient --batch-size 16 --seed 1"),
        new("files", "fit moths.csv dead~dose --family poisson --report moths.html --plots moths.plots"),
        new("link-scale", "predict poisson.json sim.csv --scale link"),
        new("independence", $"{Migration} --model independence"),
        new("quasi-independence", $"{Migration} --model quasi-independence"),
        new("symmetry", $"{Migration} --model symmetry"),
        new("quasi-symmetry", $"{Migration} --model quasi-symmetry"),
    ];

    private const string Migration = "table migration.csv --rows row --columns column --count count";

    public static IEnumerable<Scenario> All => [.. OfKeys, .. OfWarnings, .. OfInput];

    private static Scenario[] Fits() =>
        [
            new(
                "fit-poisson",
                "fit sim.csv count~x+z --family poisson --intervals profile --level 0.9 --ratios --test x=0 --test z=0 "
                    + "--anova drop --goodness --diagnostics --trace --save poisson.json"
            ),
            new("fit-binary", "fit sim.csv binary~x --family binomial --goodness --case-control 1,0.1 --cluster set"),
            new(
                "fit-trials",
                "fit moths.csv cbind(dead,total-dead)~dose --family binomial --empirical-logits --covariance hc0"
            ),
            new(
                "fit-gamma",
                "fit clotting.csv seconds~plasma+lot --family gamma --anova sequential --test plasma=0 --goodness"
            ),
            new("fit-linear", "fit sim.csv amount~x --family gaussian"),
            new("fit-two-labels", "fit sim.csv h~x --family binomial"),
            new("fit-quasipoisson", "fit sim.csv count~x --family quasipoisson --goodness"),
            new("fit-negative-binomial", "fit sim.csv spread~x --family negative-binomial"),
            new("fit-aliased", "fit sim.csv count~x+I(2*x) --family poisson"),
            new("fit-firth", "fit sim.csv binary~x --family binomial --firth"),
            new(
                "fit-penalised",
                "fit sim.csv binary~x+z --family binomial --ridge 0.5 --lasso 0.5 --penalize-intercept"
            ),
            new("fit-path", "fit sim.csv binary~x+z --family binomial --path 0.5 --standardize"),
            new(
                "fit-duckdb",
                "fit sim.csv binary~x --family binomial --engine duckdb --ratios --test x=0 --case-control 1,0.1"
            ),
            new(
                "fit-overdispersion",
                "fit densities.csv spread~x --family poisson --overdispersion --quantile-residuals"
            ),
            new("fit-tweedie", "fit densities.csv premium~x --family tweedie"),
            new(
                "fit-zero-inflated",
                "fit densities.csv visits~x|z --family zero-inflated-poisson --cluster set --ratios --test z=0 --trace "
                    + "--quantile-residuals --save zero-inflated.json"
            ),
            new("fit-dispersion", "fit densities.csv amount~x|z --family gamma --link log --intervals profile"),
            new("fit-multinomial", "fit sim.csv grade~x --family multinomial --ratios --trace --save multinomial.json"),
            new(
                "fit-ordinal",
                "fit sim.csv grade~x --family ordinal --order low,mid,high,top --ratios --test x=0 --proportional-odds "
                    + "--trace --save ordinal.json"
            ),
            new(
                "fit-separate-slopes",
                "fit sim.csv grade~x+z --family ordinal --order low,mid,high,top --separate-slopes --save separate-slopes.json"
            ),
            new("fit-least-squares", "fit sim.csv grade~x --family least-squares-classifier --save least-squares.json"),
            new(
                "fit-conditional-logit",
                "fit sim.csv count>15~x --family conditional-logit --strata set --ratios --test x=0 --trace"
            ),
        ];

    private static Scenario[] Workflows() =>
        [
            new(
                "fit-step",
                "fit sim.csv count~x+z+g --family poisson --subset x>-1 --source-order --step bic --add .^2+w --vif"
            ),
            new(
                "fit-explained",
                "fit sim.csv binary~x+g --family binomial --margins --means g --dose x --response 0.4,0.6 --at "
                    + "g=a --cluster set --cluster k"
            ),
            new(
                "fit-gee",
                "fit densities.csv spread~x --family poisson --cluster set --correlation ar1 --time x --anova drop"
            ),
            new("fit-constrained", "fit sim.csv count~x+g --family poisson --bound x=:0 --monotone g=increasing"),
            new(
                "fit-chosen-penalty",
                "fit sim.csv binary~x+z --family binomial --path 1 --unpenalized z --choose one-standard-error --folds 2"
            ),
            new(
                "fit-classes-explained",
                "fit sim.csv grade~x+g --family multinomial --anova drop --goodness --cluster set --margins --means g"
            ),
            new("compare-side-by-side", "compare sim.csv count~x count~z count~g --family poisson --side-by-side"),
            new("fit-rated", "fit sim.csv count~g*x+offset(log(exposure)) --family poisson --save rated.json"),
            new("show-one", "show ordinal.json"),
            new("show-several", "show poisson.json ordinal.json"),
            new(
                "export-rating",
                "export rated.json sim.csv --to rating --exposure exposure --level 0.9 --csv rates.csv"
            ),
            new("export-csharp", "export rated.json --to csharp --name Rates"),
            new("export-sql", "export rated.json --to sql --quantity eta"),
            new("export-rating-without-data", "export rated.json --to rating"),
        ];

    private static Scenario[] Predictions() =>
        [
            new("predict-poisson", "predict poisson.json far.csv --level 0.9"),
            new("predict-quantiles", "predict poisson.json sim.csv --quantiles 0.1,0.9"),
            new("predict-zero-inflated", "predict zero-inflated.json far.csv --quantiles 0.5"),
            new("predict-multinomial", "predict multinomial.json far.csv"),
            new("predict-ordinal", "predict ordinal.json sim.csv"),
            new("predict-separate-slopes", "predict separate-slopes.json far.csv"),
            new("predict-least-squares", "predict least-squares.json sim.csv"),
        ];

    private static Scenario[] Comparisons() =>
        [
            new("compare-poisson", "compare sim.csv count~x count~x+g --family poisson"),
            new("compare-aliased", "compare sim.csv count~x count~x+I(2*x)+g --family poisson"),
            new("compare-gamma", "compare sim.csv amount~x amount~x+g --family gamma"),
            new("compare-dispersion", "compare densities.csv amount~x amount~x|z --family gamma --link log"),
            new("compare-multinomial", "compare sim.csv grade~x grade~x+z --family multinomial"),
            new("compare-ordinal", "compare sim.csv f~x f~x+z --family ordinal"),
            new(
                "compare-conditional-logit",
                "compare sim.csv binary~x binary~x+z --family conditional-logit --strata set"
            ),
        ];

    private static Scenario[] Validations() =>
        [
            new(
                "validate-binary",
                "validate sim.csv binary~x --family binomial --folds 4 --stratify --gains 0,-1,-4,0 "
                    + "--bootstrap 50 --parametric --level 0.9 --permutations 20 --simulations 20"
            ),
            new("validate-poisson", "validate sim.csv count~x --family poisson --leave-one-out --groups k"),
            new("validate-aliased", "validate sim.csv spread~x+I(2*x) --family negative-binomial --folds 2"),
            new("validate-path", "validate sim.csv binary~x+z --family binomial --path 1 --folds 2"),
            new(
                "validate-multinomial",
                "validate sim.csv f~x --family multinomial --ridges 0.5,100 --holdout 0.3 --gains 1,0,0,0,1,0,0,0,1"
            ),
            new("validate-ordinal", "validate sim.csv f~x --family ordinal --bootstrap 50 --permutations 20 --folds 4"),
        ];

    private static Scenario[] Tables() =>
        [
            new(
                "table-two-by-two",
                "table sim.csv --rows h --columns binary --exact --paired --level 0.9 --population 1000 "
                    + "--row-totals 600,400 --column-totals 500,500 --model independence"
            ),
            new(
                "table-strata",
                "table sim.csv --rows h --columns binary --strata g --model h*g+binary --plot mosaic.svg"
            ),
            // Only this gives fisher.replicates a value. It is the slowest scenario, since it first tries to enumerate.
            new("table-too-large-to-enumerate", "table sim.csv --rows k --columns set --exact --seed 1"),
        ];

    /// <summary>A command line, and the name that the record knows it by.</summary>
    public sealed record Scenario(string Name, string Line);
}
