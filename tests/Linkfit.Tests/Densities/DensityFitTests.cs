using System.Globalization;
using static Linkfit.Tests.DensityData;

namespace Linkfit.Tests;

public class DensityFitTests
{
    [Theory]
    [InlineData("zero-inflated-poisson")]
    [InlineData("hurdle-poisson")]
    [InlineData("zero-inflated-negative-binomial")]
    [InlineData("hurdle-negative-binomial")]
    [InlineData("negative-binomial")]
    [InlineData("beta")]
    [InlineData("student-t")]
    [InlineData("tobit")]
    [InlineData("gaussian")]
    [InlineData("gamma")]
    [InlineData("inverse-gaussian")]
    [InlineData("weighted")]
    [InlineData("weibull")]
    [InlineData("betaBinomial")]
    [InlineData("mixture")]
    [InlineData("discreteWeibull")]
    public void A_fit_agrees_with_R(string name)
    {
        DistributionalFit fit = Fit(name);
        Matches(InR("fits", name), fit);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void The_formulas_hold_nine_digits_of_the_high_precision_values() =>
        Assert.All(System.IO.File.ReadLines(Reference.File("slopes.csv")).Skip(1), line =>
        {
            string[] cells = line.Split(',');
            IDensity density = Densities.Get(cells[0]);
            double[][] numbers =
            [
                .. cells
                    .Skip(1)
                    .Select(cell =>
                        cell.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray()
                    ),
            ];
            (double y, double[] eta, double[] scores, double[] pairs) = (
                numbers[0][0],
                numbers[1],
                numbers[3],
                numbers[4]
            );

            // A slope is judged against how much a row can tell of its η.
            double[] scales =
            [
                .. scores.Select((score, j) => 1 + Math.Abs(score) + Math.Sqrt(Math.Abs(pairs[j * (j + 3) / 2]))),
            ];
            Close(numbers[2][0], density.LogLikelihood(y, eta), 1e-9, floor: 1);
            for (int j = 0; j < eta.Length; j++)
            {
                Close(scores[j], density.Score(y, eta)[j], 1e-9, scales[j]);
                for (int k = 0; k <= j; k++)
                    Close(pairs[j * (j + 1) / 2 + k], density.Information(y, eta)[j, k], 1e-9, scales[j] * scales[k]);
            }
        });

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void The_units_of_the_response_do_not_matter(double unit)
    {
        Table scaled = Data.With(Column.Of("scaled", Data["wild"].Values().Select(y => y * unit)));
        DistributionalFit fit = Distributional.Fit<StudentTDensity>(scaled, "scaled ~ x + g | z");
        Close(
            InR("fits", "student-t").Numbers("estimate")[..4],
            fit.CoefficientsOf("mu").Select(c => c.Estimate / unit)
        );
        Close(InR("fits", "student-t").Numbers("stdError")[4..], fit.Errors()[4..]);
    }

    [Fact]
    public void Many_copies_of_the_rows_give_the_same_estimates_on_any_number_of_threads()
    {
        Table copies = Data.Rows(Enumerable.Range(0, 400 * Data.RowCount).Select(i => i % Data.RowCount));
        DistributionalFit fit = Distributional.Fit<ZeroInflatedPoisson>(copies, ZipFormula);
        Close(InR("fits", "zero-inflated-poisson").Numbers("estimate"), fit.Estimates());
        Close(InR("fits", "zero-inflated-poisson").Numbers("stdError"), fit.Errors().Select(error => 20 * error));
        Assert.Equal(
            fit.Estimates(),
            Distributional.Fit<ZeroInflatedPoisson>(copies, ZipFormula, new() { Threads = 1 }).Estimates()
        );
    }

    [Fact]
    public void A_hurdle_is_a_binary_fit_beside_a_truncated_one_whatever_its_offsets_and_repeated_terms()
    {
        DistributionalFit fit = Distributional.Fit<HurdlePoisson>(
            Data,
            "visits ~ x * g | x * g + poly(z, 2) + offset(w)"
        );
        GlmFit zeros = Glm.Fit<Binomial>(Data, "visits == 0 ~ x * g + poly(z, 2) + offset(w)");
        Close(zeros.Estimates(), fit.CoefficientsOf("zero").Select(c => c.Estimate));
        Close(zeros.Errors(), fit.CoefficientsOf("zero").Select(c => c.StdError));
    }

    [Fact]
    public void A_small_component_of_a_mixture_is_found()
    {
        DistributionalFit fit = Distributional.Fit<TwoNormals>(Data, "I(x + 4.5 * (set <= 5)) ~ 1");
        Close(InR("fits", "fewApart").Numbers("logLikelihood")[0], fit.LogLikelihood);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_cap_has_a_probability_of_its_own()
    {
        const double Cap = 3000;
        double[] losses = [.. Data["amount"].Values().Select(amount => Math.Min(Cap, 100 * amount))];
        DistributionalFit fit = Distributional.Fit(new CappedExponential(Cap), new(Column.Of("y", losses)), "y ~ 1");
        double mu = losses.Sum() / losses.Count(loss => loss < Cap);
        Assert.Empty(fit.Warnings);
        Close(mu * (1 - Math.Exp(-Cap / mu)), fit.Predict(FirstRows).Mean[0]);
        Assert.Equal(Cap, fit.Predict(FirstRows).Quantile(0.99)[0]);
        Assert.All(fit.QuantileResiduals(), residual => Assert.InRange(residual, -5, 5));
    }

    [Fact]
    public void A_declared_mean_that_is_impossible_gives_way_to_the_density() =>
        Assert.Equal(double.PositiveInfinity, new Lomax().MeanAt(0, Math.Log(0.7)));

    [Fact]
    public void Another_link_gives_the_same_chances_where_they_are_free()
    {
        const string Formula = "visits ~ x | g";
        Close(
            Distributional.Fit<ZeroInflatedPoisson>(Data, Formula).Predict(FirstRows).Parameter("zero"),
            Distributional.Fit<ProbitZeros>(Data, Formula).Predict(FirstRows).Parameter("zero")
        );
    }

    [Theory]
    [InlineData("zero-inflated-poisson", "capped + 1 ~ x", "zero runs to 0 in every row", "no extra zeros")]
    [InlineData("hurdle-poisson", "capped + 1 ~ x", "zero runs to 0 in every row", "No response is 0")]
    [InlineData("negative-binomial", "capped ~ x | 1", "size runs to infinity in every row", "Poisson")]
    [InlineData("zero-inflated-negative-binomial", "capped ~ x", "size runs to infinity", "Poisson")]
    [InlineData("student-t", "z ~ x", "df runs to infinity", "gaussian")]
    [InlineData("hurdle-poisson", "I(visits + (g == 'b')) ~ x | g", "zero runs to 0 in", "zero: gb")]
    public void A_parameter_at_its_edge_is_named(string density, string formula, string course, string advice)
    {
        DistributionalFit fit = Distributional.Fit(Densities.Get(density), Data, formula);
        Assert.False(fit.Converged);
        Assert.Contains(fit.Warnings, warning =>
            warning.Message.Contains(course, StringComparison.Ordinal)
            && warning.Message.Contains(advice, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("zero-inflated-poisson", "poisson", "capped + 1 ~ x")]
    [InlineData("negative-binomial", "poisson", "capped ~ x")]
    public void At_an_edge_the_other_coefficients_are_those_of_the_simpler_model(
        string density,
        string family,
        string formula
    )
    {
        DistributionalFit fit = Distributional.Fit(Densities.Get(density), Data, formula);
        GlmFit simpler = Glm.Fit(Families.Get(family), Data, formula);
        Close(simpler.Estimates(), fit.Estimates()[..2]);
        Close(simpler.Errors(), fit.Errors()[..2]);
        Close(simpler.LogLikelihood, fit.LogLikelihood, 1e-9);
        Close(simpler.Predict(FirstRows).StdError, fit.Predict(FirstRows).StdError);
        Assert.True(double.IsInfinity(fit.Estimates()[2]));
    }

    [Fact]
    public void A_level_of_one_row_with_its_own_variance_has_no_maximum()
    {
        Table rows = Data.With(Column.Of("alone", Draws.Many(Data.RowCount, i => i == 0 ? 1 : 0)));
        DistributionalFit fit = Distributional.Fit<GaussianDensity>(rows, "wild ~ alone | alone");

        Assert.Contains("no maximum", Warned(fit.Warnings, WarningCode.NotConverged).Message);
    }

    [Fact]
    public void An_aliased_column_is_named_with_its_parameter()
    {
        DistributionalFit fit = Distributional.Fit<ZeroInflatedPoisson>(Data, $"{ZipFormula} + I(2 * z)");
        Assert.Equal(["zero: I(2 * z)"], Warned(fit.Warnings, WarningCode.Aliased).Terms);
        Close(InR("fits", "zero-inflated-poisson").Numbers("stdError"), fit.Errors()[..^1]);
        Close(InR("fits", "zero-inflated-poisson").Numbers("aic")[0], fit.Aic);
    }

    [Fact]
    public void A_row_that_misses_a_value_of_any_part_is_dropped()
    {
        Table gaps = Data.With(Column.Of("z", Data["z"].Values().Select((z, i) => i < 5 ? double.NaN : z)));
        DistributionalFit fit = Distributional.Fit<ZeroInflatedPoisson>(gaps, ZipFormula);
        Assert.Equal(5, fit.DroppedRows);
        Close(
            Distributional.Fit<ZeroInflatedPoisson>(Data.Rows(Enumerable.Range(5, 295)), ZipFormula).Estimates(),
            fit.Estimates()
        );
        Assert.Equal(5, fit.Predict(gaps).Mean.Count(double.IsNaN));
    }

    [Fact]
    public void Bad_requests_name_their_cause()
    {
        Refused(() => Distributional.Fit<ZeroInflatedPoisson>(Data, "visits ~ x | z | g"), "3 parts", "mu");
        Refused(() => Distributional.Fit<ZeroInflatedPoisson>(Data, "share ~ x"), "share", "a count");
        Refused(() => Distributional.Fit<BetaDensity>(Data, "I(hits / 12) ~ x"), "zero or infinite");
        Refused(() => Distributional.Fit(new BetaBinomial(10), Data, "hits ~ x"), "from 0 to 10");
        Refused(() => Distributional.Fit<Tobit>(Data, "censored ~ x", new() { Ridge = 1 }), "no penalty");
        Refused(() => Distributional.Fit<Tobit>(Data, "censored ~ x + (1 | g)"), "Random effects");
        Refused(() => Glm.Fit<Poisson>(Data, "visits ~ x | z"), "formula in parts");
        Refused(() => Zip.CoefficientsOf("size"), "no parameter 'size'");
        Refused(() => Zip.Coefficients["(Intercept)"], "mu: (Intercept)", "zero: (Intercept)");
        Refused(() => Families.Get("tobit"), "Distributional");
    }
}
