using static Linkfit.Tests.DensityData;

namespace Linkfit.Tests;

public class StatisticAndBoundsTests
{
    private static readonly GlmFit ParetoFit = Glm.Fit(new Pareto(10), Data, "large ~ x");

    // R's standard errors are from the observed information, and a GLM's from the expected.
    [Fact]
    public void Fits_agree_with_R()
    {
        Matches(InR("fits", "pareto"), ParetoFit, "stdError");
        Matches(InR("fits", "knownShape"), Glm.Fit(new KnownShapeWeibull(1.7), Data, "life ~ x"), "stdError");
        Matches(InR("fits", "borel"), Glm.Fit<BoundedBorel>(Data, "family ~ z"), "stdError");
        Matches(InR("fits", "capped"), Glm.Fit<PoissonUpToThree>(Data, "capped ~ x"));
        Matches(InR("logNormal"), Glm.Fit<LogNormal>(Data, "amount ~ x"));
    }

    [Fact]
    public void Predictions_are_of_y_and_not_of_its_statistic()
    {
        Prediction prediction = ParetoFit.Predict(FirstRows);
        Close(InR("means").Numbers("pareto"), prediction.Mean);
        Close(InR("means").Numbers("pareto"), ParetoFit.Diagnostics().Fitted.Take(8));
        Close(
            InR("means").Numbers("knownShape"),
            Glm.Fit(new KnownShapeWeibull(1.7), Data, "life ~ x").Predict(FirstRows).Mean
        );
        Close(InR("means").Numbers("logNormal"), Glm.Fit<LogNormal>(Data, "amount ~ x").Predict(FirstRows).Mean);

        // For the shape θ the mean is 10θ/(θ − 1), and the median 10·2^(1/θ).
        double[] shapes = [.. prediction.Eta.Select(Math.Exp)];
        Close(
            shapes.Zip(prediction.EtaStdError, (shape, error) => 10 * shape / Math.Pow(shape - 1, 2) * error),
            prediction.StdError
        );
        Close(prediction.EtaUpper.Select(eta => 10 / (1 - Math.Exp(-eta))), prediction.Lower);
        Close(shapes.Select(shape => 10 * Math.Pow(2, 1 / shape)), prediction.Quantile(0.5));
    }

    [Fact]
    public void A_tail_too_heavy_for_a_mean_is_reported()
    {
        Prediction prediction = ParetoFit.Predict(Table.Parse("x\n-20\n0"));
        Assert.Equal(double.PositiveInfinity, prediction.Mean[0]);
        Assert.Contains("1 rows have an infinite mean", Warned(prediction.Warnings, WarningCode.Boundary).Message);
    }

    [Fact]
    public void Simulations_keep_within_the_bounds()
    {
        GlmFit capped = Glm.Fit<PoissonUpToThree>(Data, "capped ~ x");
        double[] draws = [.. Enumerable.Range(0, 20).SelectMany(seed => capped.Simulate(seed))];
        Assert.Equal([0, 1, 2, 3], draws.Distinct().Order());
        Close(Data["capped"].Values().Average(), draws.Average(), tolerance: 0.03);

        double[] amounts = [.. Enumerable.Range(0, 20).SelectMany(seed => ParetoFit.Simulate(seed))];
        Assert.InRange(amounts.Min(), 10, 10.01);
        Close(Data["large"].Values().Average(Math.Log), amounts.Average(Math.Log), tolerance: 0.01);
    }

    [Fact]
    public void A_response_outside_the_bounds_is_refused()
    {
        Refused(() => Glm.Fit<PoissonUpToThree>(Data, "visits ~ x"), "visits", "from 0 to 3");
        Refused(() => Glm.Fit(new Pareto(11), Data, "large ~ x"), "large", "at least 11");
    }

    [Fact]
    public void Refits_see_the_responses_themselves()
    {
        GlmFit ofLogs = Glm.Fit<Gaussian>(Data, "log(amount) ~ x");
        GlmFit fit = Glm.Fit<LogNormal>(Data, "amount ~ x");
        Close(ofLogs.CrossValidate().MeanDeviance, fit.CrossValidate().MeanDeviance);
        Close(
            ofLogs.Bootstrap(20).Coefficients.Select(c => c.Variance),
            fit.Bootstrap(20).Coefficients.Select(c => c.Variance)
        );
        Close(
            ofLogs.Intervals(method: IntervalMethod.Profile).Select(c => c.Lower),
            fit.Intervals(method: IntervalMethod.Profile).Select(c => c.Lower)
        );
        Close(ofLogs.WithCovariance(Sandwich.HC3).Errors(), fit.WithCovariance(Sandwich.HC3).Errors());
        Close(ofLogs.QuantileResiduals(), fit.QuantileResiduals());
        Close(
            fit.Errors(),
            fit.Bootstrap(200, BootstrapKind.Parametric).Coefficients.Select(c => Math.Sqrt(c.Variance)),
            tolerance: 0.2
        );
    }

    [Fact]
    public void A_saved_model_knows_its_statistic()
    {
        using var folder = new TemporaryFolder();
        string path = folder.File("model.json");
        Glm.Fit<LogNormal>(Data, "amount ~ x").Save(path);
        Close(
            InR("means").Numbers("logNormal"),
            SavedModels.Load<GlmFit>(path, new LogNormal()).Predict(FirstRows).Mean
        );
        Refused(() => SavedModels.Load(path, new Gaussian()), "another family");
    }
}
