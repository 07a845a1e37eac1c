using Linkfit.Compiling;
using static Linkfit.ScoringTests.BuildOutcome;

namespace Linkfit.ScoringTests;

/// <summary>How compiled code finds a mean: from a saved formula, or from the family's class.</summary>
public class CompiledMeanTests
{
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
}
