using Linkfit.Formulas;

namespace Linkfit.ScoringTests;

/// <summary>The methods that the generator writes: their values, parameters and errors.</summary>
public class GeneratedTests
{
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
}
