using System.Globalization;
using Linkfit.Compiling;
using Linkfit.Formulas;
using Microsoft.CodeAnalysis;

namespace Linkfit.ScoringTests;

public class GeneratedTests
{
    private static readonly ModelFit Simple = Models.Named("poisson log");

    [Theory]
    [MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void A_compiled_model_agrees_with_Predict(string name)
    {
        ModelFit fit = Models.Named(name);
        Project project = Project.Of(fit);

        Predicted.Agrees<LinkfitException>(fit, record => project.Score(fit, record));
    }

    [Fact]
    public void The_models_use_every_function_that_a_term_can()
    {
        string all = string.Join(" ", Models.Formulas);
        string[] unused =
        [
            .. Signatures
                .All.Select(function => function.Name)
                .Where(name => !all.Contains(name + "(", StringComparison.Ordinal)),
        ];

        // One is another name for ordered, and the other stands only in a response.
        Assert.Equal(["as.ordered", "cbind"], unused);
    }

    [Fact]
    public void Each_column_is_a_parameter_of_its_own_type()
    {
        GlmFit fit = Glm.Fit<Poisson>(
            Models.Data,
            "count ~ age + region + urban + start + factor(year) + is.na(gappy) + is.na(fuel) + I(x - mean(dose))"
        );

        Assert.Equal(
            "Double age, String region, Boolean urban, DateTime start, Double year, Double? gappy, String fuel, Double x",
            Project.Of(fit).SignatureOf("Mean")
        );
    }

    [Fact]
    public void Codes_with_leading_zeros_are_text()
    {
        Table data = Table.Parse("y,zip\n1,00501\n2,00501\n5,10001\n7,10001");
        Project project = Project.Of(Glm.Fit<Gaussian>(data, "y ~ factor(zip)"));

        Close(1.5, (double)project.Call("Mean", "00501")!, 1e-12);
        Close(6, (double)project.Call("Mean", "10001")!, 1e-12);
        Close(1.5, (double)Project.Of(Glm.Fit<Gaussian>(data, "y ~ I(zip == '00501')")).Call("Mean", "501")!, 1e-12);
    }

    [Fact]
    public void Thousands_of_levels_keep_their_own_effects()
    {
        string[] levels = [.. Enumerable.Range(0, 3000).Select(k => Policy.OddLevels[k % 5] + k)];
        var data = new Table(Column.Of("y", Draws.Many(6000, row => row)), Column.Of("g", [.. levels, .. levels]));
        Project project = Project.Of(Glm.Fit<Gaussian>(data, "y ~ g"));

        Close(Draws.Many(3000, k => k + 1500), levels.Select(level => (double)project.Call("Mean", level)!), 1e-9);
    }

    [Fact]
    public void An_accent_matches_whether_it_is_joined_or_split()
    {
        var data = new Table(
            Column.Of("y", [1.0, 2, 5, 7]),
            Column.Of("town", ["Zu\u0308rich", "Zu\u0308rich", "Gen\u00E8ve", "Gen\u00E8ve"])
        );
        Project project = Project.Of(Glm.Fit<Gaussian>(data, "y ~ town"));

        Close(1.5, (double)project.Call("Mean", "Z\u00FCrich")!, 1e-12);
        Close(6, (double)project.Call("Mean", "Gene\u0300ve")!, 1e-12);
    }

    [Fact]
    public void Any_name_of_a_column_becomes_a_parameter()
    {
        string[] names =
        [
            "class",
            "car age",
            "car_age",
            "Math",
            "2nd",
            "eta",
            "Table1",
            "NumberAt",
            "Model",
            "Mean",
            "a*/<b>\"",
            "x1",
        ];
        var random = new Random(1);
        var data = new Table(
            names.Append("y").Select(name => Column.Of(name, Draws.Many(40, _ => random.NextDouble())))
        );
        GlmFit fit = Glm.Fit<Gamma>(data, "y ~ . + cut(eta, 2)");
        Project project = Project.Of(fit);

        Assert.Equal(
            [
                "class",
                "car_age_1",
                "car_age",
                "Math",
                "_2nd",
                "eta",
                "Table1",
                "NumberAt_1",
                "Model",
                "Mean",
                "a___b__",
                "x1",
            ],
            project.Model.GetMethod("Mean")!.GetParameters().Select(parameter => parameter.Name)
        );
        Close(
            fit.Predict(data).Mean[0],
            (double)project.Call("Mean", [.. names.Select(name => (object)data[name].GetNumber(0))])!,
            1e-12
        );
    }

    [Fact]
    public void A_model_of_a_design_takes_its_columns_and_offset()
    {
        Design design = Design.FromRows(
            [
                [1.0],
                [2.0],
                [3.0],
                [5.0],
            ],
            names: ["dose"]
        );
        double[] offset = [0, 0.5, 0, 1];
        GlmFit fit = Glm.Fit<Poisson>(design, [1, 3, 2, 9], offset: offset);
        Project project = Project.Of(fit);

        Assert.Equal("Double dose, Double offset", project.SignatureOf("Mean"));
        Close(fit.Predict(design, offset).Mean[1], (double)project.Call("Mean", 2.0, 0.5)!, 1e-12);
    }

    [Fact]
    public void An_unseen_level_and_an_infinite_term_are_errors_that_name_their_cause()
    {
        Project project = Project.Of(Models.Named("age + region + offset(log(exposure))"));

        Refused(
            () => project.Call("Mean", 30.0, "mars", 1.0),
            "region is 'mars', a level that the model was not fitted to",
            "east, north, south, west"
        );
        Refused(() => project.Call("Mean", 30.0, "north", 0.0), "log(exposure) is not finite, since exposure is '0'");
    }

    [Fact]
    public void The_most_likely_class_is_that_of_Predict()
    {
        var fit = (CategoricalFit)Models.Named("multinomial");
        Project project = Project.Of(fit);
        Policy[] records = [.. Policy.Fresh.Where(record => record.Region != "mars")];

        Assert.Equal(fit.Classes, (IEnumerable<string>)project.Model.GetProperty("Classes")!.GetValue(null)!);
        Assert.Equal(
            fit.Predict(Table.From(records)).MostLikely,
            records.Select(record => project.Call("MostLikely", project.ArgumentsOf("MostLikely", record)))
        );
    }

    [Fact]
    public void Scoring_allocates_nothing()
    {
        GlmFit fit = Glm.Fit<Binomial>(Models.Data, "lapsed ~ ns(x, 3) * region + cut(x, 4) + factor(round(x/2))");
        var mean = Project.Of(fit).Model.GetMethod("Mean")!.CreateDelegate<Func<double, string, double>>();
        double total = mean(0.5, "north");

        long before = GC.GetAllocatedBytesForCurrentThread();
        total += mean(-0.3, "south") + mean(1.2, "west");

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(total, 0, 3);
    }

    [Fact]
    public void The_expected_values_of_R_come_from_a_file_of_version_1()
    {
        var project = new Project(
            Project.Declaration,
            ("model.json", File.ReadAllText(Reference.File("version-1/glm.json")))
        );
        double[] means =
        [
            (double)project.Call("Mean", -1.0, "yes", "d", 1.0)!,
            (double)project.Call("Mean", 2.0, "no", "a", 3.0)!,
        ];

        Close(Reference.R("rates").Numbers("mean")[..2], means);
    }

    [Fact]
    public void A_saved_formula_gives_the_mean_without_its_family()
    {
        Project project = Project.WithoutLibrary(ModelExports.FileToCSharp(Reference.File("version-1/declared.json")));

        // The mean of a Poisson count that is not 0.
        Assert.All([-5.0, 0, 2, 40], x =>
        {
            double theta = Math.Exp((double)project.Call("LinearPredictor", x, "north")!);
            Close(theta / (1 - Math.Exp(-theta)), (double)project.Call("Mean", x, "north")!, 1e-12);
        });
    }

    [Theory]
    [InlineData("version-1/codes.json")]
    [InlineData("version-1/functions.json")]
    [InlineData("version-1/ordinal.json")]
    [InlineData("version-1/splines.json")]
    [InlineData("version-2/absorbed.json")]
    [InlineData("version-2/reading.json")]
    [InlineData("version-3/zero-inflated.json")]
    public void A_file_of_any_version_compiles(string file)
    {
        var project = new Project(Project.Declaration, ("model.json", File.ReadAllText(Reference.File(file))));

        Assert.NotNull(project.Model.GetMethod("Mean") ?? project.Model.GetMethod("Probabilities"));
    }

    [Fact]
    public void The_domain_of_each_built_in_family_is_that_of_its_kernel()
    {
        var families =
            from name in Families.Names
            from link in Families.LinksOf(name)
            from power in name == "tweedie" ? (double?[])[0, 1, 1.5, 2, 3] : [null]
            select Families.Get(name, link, power, size: name == "negative-binomial" ? 2 : null).Kernel;

        Assert.All(families, kernel =>
        {
            MeanFormula mean = MeanFormula.OfBuiltIn(kernel.Name, kernel.Link);
            double[] expected =
            [
                kernel.Domain.Low,
                kernel.Domain.High,
                kernel.Domain.MeanAtEnd(true),
                kernel.Domain.MeanAtEnd(false),
            ];

            // The search for the domain stops at the greatest numbers.
            double[] ends = Array.ConvertAll(expected, end =>
                Math.Abs(end) > 1e300 ? end * double.PositiveInfinity : end
            );
            Predicted.Same(ends, [mean.Low, mean.High, mean.AtLow, mean.AtHigh]);
        });
    }

    [Fact]
    public void Each_built_in_density_has_a_formula_for_its_mean() =>
        Assert.All(
            Densities.Names.SelectMany(name => Densities.LinksOf(name).Select(link => Densities.Get(name, link))),
            density => Assert.NotNull(MeanTracer.Of(density.Kernel))
        );

    [Fact]
    public void A_mean_without_a_formula_comes_from_the_class_of_its_family()
    {
        ModelFit[] fits =
        [
            Glm.Fit(new Pareto(0.5), Models.Data, "I(0.5 + amount/9) ~ x"),
            Glm.Fit<ContinuousBernoulli>(Models.Data, "share ~ x"),
            Distributional.Fit<Lifetime>(Models.Data, "amount ~ x | urban"),
        ];

        Assert.All(fits, fit =>
        {
            Project project = Project.Of(fit);
            Predicted.Agrees<LinkfitException>(fit, record => project.Score(fit, record));
        });
    }

    [Fact]
    public void A_family_whose_class_is_not_found_must_be_given()
    {
        string text = File.ReadAllText(Reference.File("version-3/statistic.json"));
        GlmFit pareto = Glm.Fit(new Pareto(0.5), Models.Data, "I(0.5 + amount/9) ~ x");
        Project Given(string least) =>
            Project.Of(
                pareto,
                Project.Declaration.Replace(
                    ";",
                    $" {{ static readonly Linkfit.ScoringTests.Pareto Family = new({least}); }}",
                    StringComparison.Ordinal
                )
            );

        Reports(
            new Project(Project.Declaration, ("model.json", text)),
            "LINKFIT017",
            "static readonly MyFamily Family"
        );
        Close(pareto.Predict(Table.Parse("x\n0")).Mean[0], (double)Given("0.5").Call("Mean", 0.0)!, 1e-12);
        Refused(() => Given("0.4").Call("Mean", 0.0), "another family");
    }

    [Fact]
    public void A_heavy_tail_has_an_infinite_mean_and_no_parameter_takes_the_name_of_the_mean()
    {
        var random = new Random(1);
        double[] x = Draws.Many(3000, _ => random.Normal());
        IEnumerable<double> y = x.Select(value => Math.Pow(random.NextDouble(), -1 / Math.Exp(1 + 0.4 * value)) - 1);
        DistributionalFit fit = Distributional.Fit<Lomax>(new Table(Column.Of("x", x), Column.Of("y", y)), "y ~ 1 | x");
        DistributionalPrediction expected = fit.Predict(Table.Parse("x\n0\n-8"));

        Assert.Equal(double.PositiveInfinity, expected.Mean[1]);
        Assert.All([Project.Of(fit), Project.WithoutLibrary(fit.ToCSharp())], project =>
        {
            Predicted.Same(
                [.. expected.Mean],
                [(double)project.Call("Mean", 0.0)!, (double)project.Call("Mean", -8.0)!]
            );
            Close(expected.Parameter("mean")[0], (double)project.Call("MeanParameter", 0.0)!, 1e-12);
        });
        Assert.NotEqual(fit.ToSql("mean"), fit.ToSql("parameter:mean"));
    }

    [Fact]
    public void The_users_own_types_and_members_do_not_take_the_place_of_any()
    {
        const string Source = """
            namespace Acme;
            static class Math { public static double Exp(double x) => 0; }
            class Span<T>; class DateTime; class Array; class Dictionary<K, V>; class ArgumentException; class ReadOnlySpan<T>;
            [Linkfit.GlmModel("model.json")] static partial class Model { internal const int Table1 = 0; }
            """;
        CategoricalFit fit = Multinomial.Fit(Models.Data, "grade ~ region + start + factor(dose) + cut(x, 3)");
        Project project = Project.Of(fit, Source);

        Predicted.Agrees<LinkfitException>(fit, record => project.Score(fit, record));
    }

    [Fact]
    public void A_refit_with_other_columns_fails_the_build()
    {
        const string Named =
            Project.Declaration + """class Use { double Rate => Model.Mean(x: 1, region: "north"); }""";
        const string Placed =
            Project.Declaration
            + "class Use { double Rate(Linkfit.ScoringTests.Policy p) => Model.Mean(p.X, p.Region!); }";
        GlmFit refit = Glm.Fit<Poisson>(Models.Data, "count ~ age + region");

        Assert.Empty(Project.Of(Simple, Named).Diagnostics);
        Assert.Empty(Project.Of(Simple, Placed).Diagnostics);
        Reports(Project.Of(refit, Named), "CS1739", "'x'");
        Reports(Project.Of(refit, Placed), "LINKFIT018", "X is given for the model's column age");
    }

    [Fact]
    public void A_file_that_is_absent_damaged_or_newer_is_a_diagnostic()
    {
        string text = Project.TextOf(Simple);
        Project With(string? changed) => new(Project.Declaration, ("/work/model.json", changed));

        Reports(
            new Project(Project.Declaration, ("/work/other-model.json", text)),
            "LINKFIT015",
            "<AdditionalFiles Include=\"model.json\" />"
        );
        Reports(
            new Project(Project.Declaration, ("/a/model.json", text), ("/b/model.json", text)),
            "LINKFIT015",
            "more of its path"
        );
        Reports(With(null), "LINKFIT015", "cannot be read");
        Reports(With(text[..200]), "LINKFIT016", "cut off");
        Reports(With("[1]"), "LINKFIT016", "not a Linkfit model");
        Reports(With(text.Replace("north", "norse", StringComparison.Ordinal)), "LINKFIT016", "checksum");
        Reports(
            With(text.Replace("\"version\": 1", "\"version\": 99", StringComparison.Ordinal)),
            "LINKFIT016",
            "newer Linkfit"
        );
        Reports(
            Project.Of(Simple, Project.Declaration.Replace("partial ", "", StringComparison.Ordinal)),
            "LINKFIT001",
            "Add 'partial'"
        );
    }

    [Fact]
    public void A_class_may_be_nested_and_its_file_in_another_folder()
    {
        const string Source = """
            namespace A.System;
            internal partial record Outer { [Linkfit.GlmModel(@"..\models\lapse.json")] internal partial class Model; }
            """;
        var project = new Project(
            Source,
            (@"C:\app\models\lapse.json", Project.TextOf(Simple)),
            (@"C:\app\lapse.json", "{")
        );

        Predicted.Agrees<LinkfitException>(Simple, record => project.Score(Simple, record));
    }

    [Fact]
    public void An_edit_elsewhere_does_not_compile_the_model_again()
    {
        Project project = Project.Of(Simple);
        SyntaxTree tree = project.Input.SyntaxTrees.Single();
        Compilation edited = project.Input.ReplaceSyntaxTree(
            tree,
            tree.WithChangedText(tree.GetText().Replace(0, 0, "class Other;\n"))
        );

        var steps = project.Driver.RunGenerators(edited).GetRunResult().Results[0].TrackedSteps["Compile"];

        Assert.Equal(IncrementalStepRunReason.Cached, steps.Single().Outputs.Single().Reason);
    }

    private static void Reports(Project project, string id, string words)
    {
        Diagnostic only = Assert.Single(project.Diagnostics);
        Assert.Equal(id, only.Id);
        Assert.Contains(words, only.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }
}
