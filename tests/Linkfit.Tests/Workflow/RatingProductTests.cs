using System.Globalization;
using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

/// <summary>Prices each row from the printed names of a rating table, as a person would, and compares with Predict.</summary>
public class RatingProductTests
{
    private const double Tolerance = 1e-12;

    private static readonly string[] Variables =
    [
        "g",
        "h",
        "ordered(grade)",
        "factor(event)",
        "I(z > 0)",
        "cut(age, c(0, 40, 99))",
        "poly(band, 2)",
        "ns(visit, 2)",
        "x",
        "log(dose)",
    ];

    [Theory]
    [InlineData("1")]
    [InlineData("0 + x")]
    [InlineData("g / h")]
    [InlineData("g:h")]
    [InlineData("0 + g:h")]
    [InlineData("g:x")]
    [InlineData("x * log(dose) * g")]
    [InlineData("ordered(grade) * poly(band, 2) * x")]
    [InlineData("x + I(2 * x) + g + factor(g)")]
    public void The_product_is_the_prediction(string terms) =>
        Reproduces(Glm.Fit<Poisson>(Visits, $"count ~ {terms} + offset(log(exposure))"), Visits);

    [Fact]
    public void The_product_is_the_prediction_for_random_formulas_whether_saved_or_penalised()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            IEnumerable<string> terms = Enumerable.Range(0, random.Next(1, 5)).Select(_ => RandomTerm());
            string formula = $"amount ~ {random.Next(2)} + {string.Join(" + ", terms)} + offset(log(exposure))";
            GlmFit fit = Glm.Fit(
                Families.Get("gamma", "log"),
                Visits,
                formula,
                new() { Ridge = trial % 3 == 0 ? 1 : 0 }
            );
            Reproduces(trial % 2 == 0 ? fit : fit.Reloaded(), Visits);
        }

        string RandomTerm() =>
            string.Join(random.Next(2) == 0 ? ":" : "*", random.GetItems(Variables, random.Next(1, 4)).Distinct());
    }

    [Theory]
    [InlineData("g * h", "a", "no")]
    [InlineData("g * h", "a", "yes")]
    [InlineData("g * h", "c", "yes")]
    [InlineData("ordered(g) * h + x", "b", "no")]
    [InlineData("g:h + x", "b", "yes")]
    public void A_cell_without_training_rows_has_no_relativity(string terms, string g, string h)
    {
        GlmFit fit = Glm.Fit<Poisson>(
            Visits,
            $"count ~ {terms} + offset(log(exposure))",
            new() { Subset = $"g != '{g}' | h != '{h}'" }
        );
        RatingTable table = fit.RatingTable();
        RatingRow empty = Assert.Single(table.Rows, row => double.IsNaN(row.Relativity));
        Assert.Equal(($"{g}:{h}", 0), (empty.Level, empty.Exposure));
        Assert.Contains(table.Warnings, warning => warning.Code == WarningCode.Aliased);
        Reproduces(fit, Visits);
    }

    [Theory]
    [InlineData("g + x")]
    [InlineData("0 + g + h")]
    [InlineData("ordered(g) + x")]
    public void A_level_without_claims_has_the_relativity_zero(string terms)
    {
        GlmFit fit = Glm.Fit<Poisson>(Visits, $"ifelse(g == 'b', 0, count) ~ {terms} + offset(log(exposure))");
        RatingTable table = fit.RatingTable();
        Assert.Equal((0, double.NaN), (table.Rows[1].Relativity, table.Rows[1].Upper));
        Warned(table.Warnings, WarningCode.Separation);
        Reproduces(fit, Visits);

        // The other levels are as if those rows had never been there.
        GlmFit others = Glm.Fit<Poisson>(
            Visits,
            $"count ~ {terms} + offset(log(exposure))",
            new() { Subset = "g != 'b'" }
        );
        Close(others.RatingTable().Rows[1].Upper, table.Rows[2].Upper);
    }

    private static void Reproduces(GlmFit fit, Table data)
    {
        RatingTable table = fit.RatingTable(data);
        IReadOnlyList<double> predicted = fit.Predict(data).Mean;
        IGrouping<string, RatingRow>[] terms = [.. table.Rows.GroupBy(row => row.Term)];
        for (int i = 0; i < data.RowCount; i++)
        {
            double product = table.BaseRate * data["exposure"].GetNumber(i);
            foreach (IGrouping<string, RatingRow> term in terms)
            {
                string[] variables = term.Key.Split(':');
                string level = string.Join(
                    ':',
                    variables.Select(variable => LevelOf(variable, data, i)).OfType<string>()
                );
                RatingRow row = term.Single(row => row.Level == level);
                double units = row.PerUnitOf?.Split(':').Aggregate(1.0, (all, name) => all * NumberOf(name, data, i))
                    ?? 1;
                product *= Math.Pow(row.Relativity, units);
            }
            Close(predicted[i], product, Tolerance);
        }
        Assert.All(terms, term => Close(table.Exposure, term.Sum(row => row.Exposure), Tolerance));
    }

    private static string? LevelOf(string variable, Table data, int i) =>
        variable switch
        {
            "g" or "factor(g)" or "ordered(g)" => data["g"].GetText(i),
            "h" => data["h"].GetText(i),
            "ordered(grade)" => data["grade"].GetText(i),
            "factor(event)" => data["event"].GetNumber(i).ToString(CultureInfo.InvariantCulture),
            "poly(band, 2)" => data["band"].GetNumber(i).ToString(CultureInfo.InvariantCulture),
            "ns(visit, 2)" => data["visit"].GetNumber(i).ToString(CultureInfo.InvariantCulture),
            "I(z > 0)" => data["z"].GetNumber(i) > 0 ? "TRUE" : "FALSE",
            "cut(age, c(0, 40, 99))" => data["age"].GetNumber(i) <= 40 ? "(0,40]" : "(40,99]",
            _ => null,
        };

    private static double NumberOf(string variable, Table data, int i) =>
        variable switch
        {
            "log(dose)" => Math.Log(data["dose"].GetNumber(i)),
            "I(2 * x)" => 2 * data["x"].GetNumber(i),
            _ => data[variable].GetNumber(i),
        };
}
