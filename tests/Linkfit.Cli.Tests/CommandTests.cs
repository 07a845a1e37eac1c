using System.Text;
using System.Text.Json;

namespace Linkfit.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private static readonly string SimFile = Reference.File("sim.csv");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_demo_prints_the_Challenger_fit_without_colour_in_a_pipe()
    {
        (int code, string output, string errors) = Run(["demo"]);
        Assert.Equal((0, ""), (code, errors));
        Assert.Matches(@"\(Intercept\) +15\.0429 +7\.3786", output);
        Assert.DoesNotContain('\e', output);
    }

    [Fact]
    public void Json_is_strict_and_holds_Rs_answer_from_standard_input()
    {
        JsonElement fit = Json(
            ["fit", "-", "count ~ x + g + I(2 * x)", "--family", "poisson"],
            System.IO.File.ReadAllText(SimFile)
        );
        Close(
            [.. R("families", "poisson log").Numbers("estimate"), double.NaN],
            Each(fit.GetProperty("coefficients"), "estimate")
        );
        Assert.Equal(
            ("aliased", "I(2 * x)"),
            (
                fit.GetProperty("warnings")[0].GetProperty("code").GetString(),
                fit.GetProperty("warnings")[0].GetProperty("terms")[0].GetString()
            )
        );
    }

    [Fact]
    public void A_density_is_fitted_saved_and_predicted_as_in_R()
    {
        JsonElement expected = JsonElement.Parse(System.IO.File.ReadAllText(Reference.File("densities.json")));
        (string data, string model) = (Reference.File("densities.csv"), folder.File("model.json"));
        JsonElement fit = Json([
            "fit",
            data,
            "visits ~ x + g + offset(log(exposure)) | z",
            "--family",
            "zero-inflated-poisson",
            "--save",
            model,
        ]);
        Close(
            expected.Numbers("fits", "zero-inflated-poisson", "stdError"),
            Each(fit.GetProperty("coefficients"), "stdError")
        );
        Assert.Equal("zero", fit.GetProperty("coefficients")[5].GetProperty("parameter").GetString());

        Table predicted = Table.Parse(Run(["predict", model, data, "--quantiles", "0.75"]).Output);
        Close(expected.Numbers("zip", "mean"), predicted["mean"].Values()[..8]);
        Close(expected.Numbers("zip", "zero"), predicted["zero"].Values()[..8]);
        Close(expected.Numbers("zip", "upperQuartile"), predicted["q_0.75"].Values()[..8]);
    }

    // These keys are a promise: a key may be added, but none may go.
    [Theory]
    [InlineData(
        "fit|count ~ x + g|--family|poisson|--ratios|--test|x = 0|--anova|drop|--goodness|--diagnostics|--trace|--intervals|profile",
        "formula family link converged iterations coefficients deviance nullDeviance dfResidual dfNull "
            + "dispersion size logLikelihood aic bic observations droppedRows level ratios wald anova "
            + "pseudoRSquared goodnessOfFit overdispersion diagnostics trace"
    )]
    [InlineData(
        "fit|cbind(hits, trials - hits) ~ x|--family|binomial|--case-control|1,0.1|--empirical-logits|--cluster|set",
        "populationIntercept empiricalLogits"
    )]
    [InlineData(
        "fit|f ~ x|--family|ordinal|--link|probit|--proportional-odds",
        "model classes thresholds proportionalOdds"
    )]
    [InlineData("fit|binary ~ x|--family|conditional-logit|--strata|set", "strata uninformativeStrata")]
    [InlineData("fit|grade ~ x|--family|least-squares-classifier|--ridge|1", "classes")]
    [InlineData("fit|binary ~ x + z|--family|binomial|--path|1|--standardize", "names path")]
    [InlineData("compare|amount ~ x|amount ~ x + g|--family|gamma", "smaller larger likelihoodRatio score wald f")]
    [InlineData(
        "validate|binary ~ x|--family|binomial|--folds|4|--stratify|--gains|0,-1,-4,0|--bootstrap|50|"
            + "--parametric|--permutations|50|--simulations|50",
        "crossValidation decisions bootstrap permutation goodnessOfFit"
    )]
    [InlineData("validate|grade ~ x|--family|multinomial|--ridges|1,100|--holdout|0.3", "penalty crossValidation")]
    [InlineData(
        "table|--rows|h|--columns|binary|--exact|--paired|--population|1000|--row-totals|600,400|--model|independence",
        "dimensions counts total expected residuals adjustedResiduals pearson likelihoodRatio oddsRatio "
            + "relativeRisk riskDifference twoProportions fisher mcNemar marginalHomogeneity population margins model"
    )]
    [InlineData("table|--rows|h|--columns|binary|--strata|g|--model|h * g + binary", "mantelHaenszel model")]
    public void Each_command_gives_its_keys_and_the_same_as_text(string line, string keys)
    {
        string[] args = [line.Split('|')[0], SimFile, .. line.Split('|')[1..]];
        Assert.Subset(
            Json(args).EnumerateObject().Select(key => key.Name).ToHashSet(),
            keys.Split(' ').Append("warnings").ToHashSet()
        );
        Assert.True(Run(args) is (0, { Length: > 200 } text, "") && !text.Contains("{ "));
    }

    [Theory]
    [InlineData("fit|absent.csv|y ~ x|--family|poisson", "no such file")]
    [InlineData("fit|#|count ~ x", "--family")]
    [InlineData("fit|#|count ~ x|--family|poison", "Did you mean 'poisson'")]
    [InlineData("fit|#|count ~ x|--family|poisson|--rigde|1", "--rigde")]
    [InlineData("fit|#|count ~ x|--family|poisson|--ridge|1,5", "numbers such as 1.5")]
    [InlineData("fit|#|count ~ x|--family|poisson|--order|a,b", "--order is for")]
    [InlineData("fit|#|grade ~ x|--family|multinomial|--diagnostics", "--diagnostics does not apply")]
    [InlineData("fit|#|count ~ x|--family|poisson|--save|#", "overwrite the data")]
    [InlineData("fit|#|count ~ x|--family|poisson|--engine|duckdb|--diagnostics", "--diagnostics needs the rows")]
    [InlineData("fit|#|count ~ x|--family|poisson|http://me:hunter2@127.0.0.1", "A URL stands")]
    [InlineData("fit|#|count ~ x|--family|poisson|--memory|1GB", "needs --engine stream")]
    [InlineData("fit|#|count ~ x|--family|poisson|--engine|stream|--memory|512", "with its unit")]
    [InlineData("fit|#|count ~ x|--family|poisson|--engine|duckdb|--cluster|set", "Use --engine stream")]
    [InlineData("predict|#|#", "no model")]
    public void Bad_input_exits_with_2_and_a_message(string line, string words)
    {
        (int code, string output, string errors) = Run(line.Replace("#", SimFile).Split('|'));
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(words, errors);
        Assert.DoesNotMatch("   at |hunter2", errors);
    }

    [Fact]
    public void Separation_exits_with_3_and_still_prints() =>
        Assert.True(
            Run(["fit", SimFile, "x > 0 ~ x", "--family", "binomial"]) is (3, var output, _)
                && output.Contains("Complete separation")
        );

    [Fact]
    public void Predictions_are_CSV_in_which_a_formula_stays_text()
    {
        Assert.Equal(
            0,
            Run(
                [
                    "fit",
                    "-",
                    "y ~ x",
                    "--family",
                    "gaussian",
                    "--save",
                    folder.File("m.json"),
                    "--report",
                    folder.File("r.html"),
                    "--plots",
                    folder.File("plots"),
                ],
                "y,x\n1,0\n3,1\n2,2\n"
            ).Code
        );
        string[] lines = Run(
            ["predict", folder.File("m.json"), "-"],
            "x,=note,mean\n-1,\"=HYPERLINK(\"\"a\"\",1)\",1\nNA,@SUM,2\n"
        )
            .Output.Split(Environment.NewLine);
        Assert.Equal("x,'=note,mean,predicted_mean,predicted_stdError,predicted_lower,predicted_upper", lines[0]);
        Assert.StartsWith("-1,\"'=HYPERLINK(\"\"a\"\",1)\",1,", lines[1]);
        Close(1, Table.Parse(string.Join('\n', lines))["predicted_mean"].GetNumber(0));
        Assert.Equal("NA,'@SUM,2,NA,NA,NA,NA", lines[2]);
        Assert.Contains(
            System.IO.File.ReadAllText(folder.File("plots/01-coefficients.svg")),
            System.IO.File.ReadAllText(folder.File("r.html"))
        );
    }

    // About their means, x and y both have a sum of squares of 2, and their products add up to 1.
    [Fact]
    public void The_json_of_a_linear_model_has_its_R_squared()
    {
        string output = Run(["fit", "-", "y ~ x", "--family", "gaussian", "--json"], "y,x\n1,0\n3,1\n2,2\n").Output;
        JsonElement fit = JsonElement.Parse(output);

        Close([0.25, -0.5], [fit.GetProperty("rSquared").GetDouble(), fit.GetProperty("adjustedRSquared").GetDouble()]);
    }

    [Fact]
    public void Every_command_has_help_with_an_example() =>
        Assert.All(["fit", "predict", "compare", "validate", "table", "families", "demo"], verb =>
        {
            Assert.Contains($"Examples:{Environment.NewLine}  linkfit {verb}", Run([verb, "--help"]).Output);
            Assert.Contains($"  linkfit {verb}", Run([]).Output);
        });

    [Fact]
    public void An_interrupt_exits_with_130() =>
        Assert.Equal(
            130,
            Application.Run(
                ["fit", SimFile, "count ~ x", "--family", "poisson"],
                new(() => Stream.Null, TextWriter.Null, TextWriter.Null, new(canceled: true))
            )
        );

    [Fact]
    public void Predict_passes_cells_through_as_written()
    {
        string model = folder.File("model.json");
        Run(["fit", "-", "y ~ factor(code)", "--family", "gaussian", "--save", model], "code,y\n042,1\n042,3\n42,8\n");
        string[] rows =
        [
            "1234567890123456789,00501,2024-01-01T10:00:00+02:00,0.10000000000000000555,true,N/A,-5,042",
            "1234567890123456790,,2024-01-02,1E-3,FALSE,\" a, \"\"b\"\" \",x,042",
        ];

        (_, string output, _) = Run(
            ["predict", model, "-"],
            "id,zip,seen,dose,ok,note,mixed,code\n" + string.Join('\n', rows)
        );

        Assert.All(output.Split('\n')[1..3].Zip(rows), pair => Assert.StartsWith(pair.Second + ",", pair.First));
    }

    [Fact]
    public void A_part_that_cannot_be_computed_does_not_discard_the_rest()
    {
        const string Pairs = "before,after,n\nyes,yes,5\nno,yes,9\n";
        const string Ratings = "x,y\n1,1\n2,2\n3,1\n4,2\n5,1\n6,2\n7,2\n8,3\n";

        JsonElement table = Json(
            ["table", "-", "--rows", "before", "--columns", "after", "--count", "n", "--paired"],
            Pairs
        );
        JsonElement fit = Json(["fit", "-", "y ~ x", "--family", "ordinal", "--proportional-odds"], Ratings);

        Assert.Equal(9, table.GetProperty("mcNemar").GetProperty("statistic").GetDouble());
        Assert.Contains("independence is left out", table.GetProperty("warnings").ToString());
        Assert.Equal(JsonValueKind.Null, fit.GetProperty("proportionalOdds").ValueKind);
        Assert.Equal(1, fit.GetProperty("coefficients").GetArrayLength());
        Assert.Contains("proportional odds is left out", fit.GetProperty("warnings").ToString());
    }

    [Fact]
    public void Nor_does_a_test_of_an_aliased_term_or_of_pairs_that_all_agree()
    {
        const string Agreeing = "before,after,n\nyes,yes,5\nno,no,9\n";

        JsonElement table = Json(
            ["table", "-", "--rows", "before", "--columns", "after", "--count", "n", "--paired"],
            Agreeing
        );
        JsonElement fit = Json([
            "fit",
            SimFile,
            "count ~ x + I(2 * x)",
            "--family",
            "poisson",
            "--test",
            "I(2 * x) = 0",
        ]);

        // The two answers always agree, so X² is the number of pairs.
        Close(14, table.GetProperty("pearson").GetProperty("statistic").GetDouble());
        Assert.Contains("discordant", table.GetProperty("warnings").ToString());
        Assert.Equal(3, fit.GetProperty("coefficients").GetArrayLength());
        Assert.Contains("Wald test is left out", fit.GetProperty("warnings").ToString());

        string[] twoClusters = ["fit", SimFile, "count ~ g", "--family", "poisson", "--cluster", "h"];
        Assert.Contains(
            "Wald test is left out",
            Json([.. twoClusters, "--test", "gb = 0", "--test", "gc = 0"]).ToString()
        );
        Assert.Equal(2, Run([.. twoClusters, "--test", "gz = 0"]).Item1);
    }

    private static IEnumerable<double> Each(JsonElement list, string key) =>
        list.EnumerateArray()
            .Select(item =>
                item.GetProperty(key) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : double.NaN
            );

    private static JsonElement Json(string[] args, string input = "")
    {
        (int code, string output, string errors) = Run([.. args, "--json"], input);
        Assert.Equal((0, ""), (code, errors));
        return JsonElement.Parse(output);
    }

    private static (int Code, string Output, string Errors) Run(string[] args, string input = "")
    {
        using StringWriter output = new(),
            errors = new();
        return (
            Application.Run(args, new(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, errors, default)),
            output.ToString(),
            errors.ToString()
        );
    }
}
