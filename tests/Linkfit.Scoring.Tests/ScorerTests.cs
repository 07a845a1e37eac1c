using System.Globalization;
using System.Numerics;

namespace Linkfit.ScoringTests;

public class ScorerTests
{
    private static readonly GlmFit Rates = Glm.Fit<Poisson>(
        Models.Data,
        "count ~ age + region + factor(year) + start + urban"
    );

    private enum Region
    {
        north,
        south,
    }

    [Theory]
    [MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void A_scorer_agrees_with_Predict(string name)
    {
        ModelFit fit = Models.Named(name);

        Predicted.Agrees<LinkfitException>(fit, Bind(fit));
    }

    [Fact]
    public void Random_formulas_agree_with_Predict() =>
        Assert.All(RandomFormulas.Fits(), fit => Predicted.Agrees<LinkfitException>(fit, Bind(fit)));

    [Fact]
    public void A_mean_that_is_an_integral_comes_from_the_library()
    {
        GlmFit pareto = Glm.Fit(new Pareto(0.5), Models.Data, "I(0.5 + amount/9) ~ x");

        Predicted.Agrees<LinkfitException>(pareto, Bind(pareto));
    }

    [Fact]
    public void Members_may_be_of_any_fitting_type_and_spelling()
    {
        Policy policy = Policy.Training[0] with
        {
            Age = 30.5,
            Region = "south",
            Year = 2020,
            Start = new(2024, 5, 1),
            Urban = true,
        };
        double expected = Rates.Predict(Table.From([policy])).Mean[0];
        Scorer<Quote> scorer = Rates.Scorer<Quote>(
            new Dictionary<string, string> { ["age"] = nameof(Quote.DriverAge) }
        );
        var quote = new Quote(30.5m, Region.south, "2020", new DateOnly(2024, 5, 1), 1);

        Close(expected, scorer.Mean(quote), 1e-12);
        Assert.Equal(double.NaN, scorer.Mean(quote with { DriverAge = null }));
        Refused(() => scorer.Mean(quote with { REGION = (Region)7 }), "region is '7'");
    }

    [Fact]
    public void A_scorer_reads_every_kind_of_number_that_a_table_does()
    {
        Trip[] trips =
        [
            .. Enumerable
                .Range(1, 12)
                .Select(k => new Trip(TimeSpan.FromMinutes(k * k), new(k, 0), (Half)(k % 3 / 4.0), k % 5)),
        ];
        double[] costs = [.. Enumerable.Range(1, 12).Select(k => 60.0 * k * k + 2 * 3600 * k + k % 3 + 8 * (k % 5))];
        var data = new Table([.. Table.From(trips).Columns, Column.Of("cost", costs)]);
        Scorer<Trip> scorer = Glm.Fit<Gaussian>(data, "cost ~ Length + Start + Load + Stops").Scorer<Trip>();

        Close(costs, trips.Select(scorer.Mean), 1e-12);
        Assert.Equal(double.NaN, scorer.Mean(trips[0] with { Length = null }));
    }

    [Theory]
    [InlineData("")]
    [InlineData("000000000000000")]
    [InlineData("000000000000000000000")]
    [InlineData("00000000000000000000000000")]
    public void A_decimal_on_a_break_is_in_the_band_that_ends_there(string zeros)
    {
        string[] breaks = [.. Enumerable.Range(1, 99).Select(k => $"0.{k:00}")];
        var data = new Table(
            Column.Of("x", Draws.Many(198, row => (row / 2 + 0.5) / 100)),
            Column.Of("y", Draws.Many(198, row => row + 1))
        );
        GlmFit fit = Glm.Fit<Gaussian>(data, $"y ~ cut(x, c(0, {string.Join(", ", breaks)}))");
        Scorer<Amount> scorer = fit.Scorer<Amount>();
        Amount[] amounts = [.. breaks.Select(x => new Amount(decimal.Parse(x + zeros, CultureInfo.InvariantCulture)))];

        Close(Draws.Many(99, band => 2 * band + 1.5), amounts.Select(scorer.Mean), 1e-12);

        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = scorer.Mean(amounts[0]);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_record_type_that_does_not_fit_is_refused_when_it_is_bound()
    {
        Refused(() => Rates.Scorer<Quote>(), "no public property or field for the model's column 'age'", "DriverAge");
        Refused(
            () => Rates.Scorer<Policy>(Mapping("age", "Fuel")),
            "Policy.Fuel is of the type String",
            "needs a number"
        );
        Refused(() => Rates.Scorer<Policy>(Mapping("region", "X")), "needs a string");
        Refused(() => Rates.Scorer<Policy>(Mapping("start", "X")), "needs a DateTime");
        Refused(() => Rates.Scorer<Policy>(Mapping("agee", "X")), "reads no column 'agee'", "Did you mean 'age'");

        static Dictionary<string, string> Mapping(string column, string member) => new() { [column] = member };
    }

    [Fact]
    public void An_undefined_number_under_is_na_is_an_error_and_no_value()
    {
        GlmFit fit = Glm.Fit<Gaussian>(Models.Data, "amount ~ is.na(sqrt(age + gappy))");

        Refused(() => Glm.Fit<Gaussian>(Models.Data, "amount ~ is.na(log(x))"), "log(x) is NaN");
        Refused(() => fit.Scorer<Policy>().Mean(Policy.Training[0] with { Age = -9, Gappy = 0 }), "is not finite");
        Predicted.Agrees<LinkfitException>(fit, Bind(fit));
    }

    [Fact]
    public void Threads_share_a_scorer()
    {
        var fit = (CategoricalFit)Models.Named("softmax");
        ClassScorer<Policy> scorer = fit.Scorer<Policy>();
        ClassPrediction expected = fit.Predict(Models.Data);

        Parallel.For(0, 100 * Policy.Training.Length, new() { MaxDegreeOfParallelism = 8 }, k =>
        {
            int row = k % Policy.Training.Length;
            Close(expected.Probabilities[row][2], scorer.Probabilities(Policy.Training[row])[2], 1e-12);
            Assert.Equal(expected.MostLikely[row], scorer.MostLikely(Policy.Training[row]));
        });
    }

    [Fact]
    public void A_scorer_allocates_nothing()
    {
        Scorer<Policy> rates = Rates.Scorer<Policy>();
        DistributionalScorer<Policy> lives = ((DistributionalFit)Models.Named("weibull")).Scorer<Policy>();
        ClassScorer<Policy> grades = ((CategoricalFit)Models.Named("softmax")).Scorer<Policy>();
        double[] chances = new double[4];
        double first = Score(Policy.Training[0]);

        long before = GC.GetAllocatedBytesForCurrentThread();
        double second = Score(Policy.Training[1]);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.NotEqual(first, second);

        double Score(Policy policy)
        {
            grades.Probabilities(policy, chances);
            return rates.Mean(policy) + lives.Mean(policy) + lives.Parameter(policy, "shape") + chances[0];
        }
    }

    private static Func<Policy, double[]> Bind(ModelFit fit)
    {
        if (fit is CategoricalFit classes)
            return classes.Scorer<Policy>().Probabilities;
        if (fit is GlmFit glm && glm.Scorer<Policy>() is var scorer)
            return record => [scorer.Mean(record), scorer.LinearPredictor(record)];

        var density = (DistributionalFit)fit;
        DistributionalScorer<Policy> several = density.Scorer<Policy>();
        return record =>
            [
                several.Mean(record),
                .. density.Density.Parameters.SelectMany(own =>
                    new[] { several.Parameter(record, own.Name), several.LinearPredictor(record, own.Name) }
                ),
            ];
    }

    private readonly record struct Amount(decimal X);

    private readonly record struct Trip(TimeSpan? Length, TimeOnly Start, Half Load, BigInteger Stops);

    private readonly record struct Quote(decimal? DriverAge, Region REGION, string Year, DateOnly Start, byte Urban);
}
