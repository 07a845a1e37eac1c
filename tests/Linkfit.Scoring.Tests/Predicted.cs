namespace Linkfit.ScoringTests;

/// <summary>What Predict gives for one record, which every way of scoring must give too.</summary>
internal static class Predicted
{
    private const double Tolerance = 1e-12;

    /// <summary>The names of the quantities, as SQL export takes them.</summary>
    public static string[] QuantitiesOf(ModelFit fit) =>
        fit switch
        {
            CategoricalFit classes => [.. classes.Classes],
            DistributionalFit density =>
            [
                "mean",
                .. density.Density.Parameters.SelectMany(own => new[] { own.Name, $"eta:{own.Name}" }),
            ],
            _ => ["mean", "eta"],
        };

    /// <summary>The quantities, or null if the record is refused.</summary>
    public static double[]? For(ModelFit fit, Policy record)
    {
        Table table = Table.From([record]);
        try
        {
            return fit switch
            {
                CategoricalFit classes => [.. classes.Predict(table).Probabilities[0]],
                DistributionalFit density => Of(density.Predict(table), density),
                _ => Of(((GlmFit)fit).Predict(table)),
            };
        }
        catch (LinkfitException)
        {
            return null;
        }
    }

    /// <summary>Scores every fresh record, and expects the same numbers and the same refusals.</summary>
    public static void Agrees<TRefusal>(ModelFit fit, Func<Policy, double[]> score)
        where TRefusal : Exception
    {
        Assert.Contains(Policy.Fresh, record => For(fit, record) is [double first, ..] && double.IsFinite(first));
        Assert.All(Policy.Fresh, record =>
        {
            if (For(fit, record) is { } expected)
                Same(expected, score(record));
            else
                Assert.ThrowsAny<TRefusal>(() => score(record));
        });
    }

    /// <summary>A sum of terms near 1 that comes to nearly 0 keeps only their absolute accuracy, whoever adds it up.</summary>
    public static void Same(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Close(pair.First, pair.Second, Tolerance, floor: 0.01));
    }

    private static double[] Of(Prediction prediction) => [prediction.Mean[0], prediction.Eta[0]];

    private static double[] Of(DistributionalPrediction prediction, DistributionalFit fit) =>
        [
            prediction.Mean[0],
            .. fit.Density.Parameters.SelectMany(own =>
                new[] { prediction.Parameter(own.Name)[0], prediction.Eta(own.Name)[0] }
            ),
        ];
}
