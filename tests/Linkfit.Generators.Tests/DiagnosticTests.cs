using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Tests;

public partial class DiagnosticTests
{
    private const string Valid = $"[GlmFamily(Link.Log, Support.Counts)] partial class F {{ {EmissionTests.Poisson} }}";

    [Theory]
    [InlineData("partial class", "class", 1, "F", "Add 'partial'")]
    [InlineData("partial class", "partial record", 1, "F", "plain class")]
    [InlineData("double Q(", "double R(", 2, "F", "Add 'double Q(double theta)'")]
    [InlineData("B(double y)", "B(int y)", 2, "B", "'double B(double y)'")]
    [InlineData("Support.Counts", "Support.Counts, Dispersion = Dispersion.Estimated", 2, "B", "double phi")]
    [InlineData("Link.Log", "Link.Custom", 2, "F", "Add 'double G(double theta)'")]
    [InlineData("GlmFamily(Link.Log, Support.Counts)", "GlmFamily<Tweedie>(Link.Sqrt)", 2, "F", "'F(double power)'")]
    [InlineData("GlmFamily(Link.Log, Support.Counts)", "GlmFamily<string>(Link.Sqrt)", 2, "F", "not a declared family")]
    [InlineData("Math.Log(theta)", "Math.Log(Math.Floor(theta))", 3, "Math.Floor(theta)", "Rewrite it with")]
    [InlineData("Math.Log(theta)", "1 + (theta > 0 ? 1 : theta)", 3, "theta", "cannot be differentiated")]
    [InlineData("Math.Log(theta);", "k * theta; static double k = 1;", 3, "k", "can change")]
    [InlineData("Math.Log(theta)", "(int)theta", 3, "(int)theta", "cannot be differentiated")]
    [InlineData("Math.Log(theta);", "H(theta); static double H(double t) => 1 + Q(t);", 4, "Q(t)", "calls itself")]
    [InlineData("GlmFamily(Link.Log, Support.Counts)", "GlmFamily<F>(Link.Sqrt)", 4, "F", "itself")]
    [InlineData("Math.Log(theta)", "theta / theta", 5, "theta / theta", "constant")]
    [InlineData("Math.Log(theta)", "(theta - 1) * (theta - 1)", 5, "(theta - 1) * (theta - 1)", "monotone")]
    [InlineData(
        "Math.Exp(-theta)",
        "Math.Exp(-2 * theta)",
        6,
        "Math.Exp(-2 * theta)",
        "A and Q imply a mean of 2·theta"
    )]
    [InlineData(
        "Math.Exp(-theta);\nstatic double B(double y) => 1 / Special.Factorial(y);\nstatic double Q(double theta) => ",
        "Math.Exp(theta); double B(double y) => 1; double Q(double theta) => -",
        7,
        "-Math.Log(theta)",
        "variance"
    )]
    [InlineData(
        "Log, Support.Counts)] partial class F {",
        "Custom, Support.Counts)] partial class F { double G(double t) => Math.Sqrt(t); double InverseG(double e) => 2 * e;",
        8,
        "2 * e",
        "InverseG(G("
    )]
    [InlineData("1 / Special.Factorial(y)", "1 / y", 9, "1 / y", "sums to Infinity")]
    [InlineData("Math.Log(theta)", "Math.Log(-theta)", 10, "Math.Log(-theta)", "undefined")]
    [InlineData("1 / Special.Factorial(y)", "y % 2", 3, "y % 2", "cannot be turned into vector code")]
    [InlineData(
        "Support.Counts",
        "Support.PositiveCounts",
        9,
        "1 / Special.Factorial(y)",
        "estimates and standard errors"
    )]
    [InlineData(
        "1 / Special.Factorial(y)",
        "2 / Special.Factorial(y)",
        9,
        "2 / Special.Factorial(y)",
        "so the log-lik"
    )]
    [InlineData("class F {", "class F { double G(double t) => t;", 12, "G", "Link.Custom")]
    [InlineData("class F {", "class F { double Variance(double mu) => mu;", 12, "Variance", "follows from A and Q")]
    [InlineData("GlmFamily(Link.Log, Support.Counts)", "GlmFamily<Poisson>(Link.Sqrt)", 12, "A", "those of Poisson")]
    [InlineData("1 / Special.Factorial(y)", "-1 / Special.Factorial(y)", 14, "-1 / Special.Factorial(y)", "B is -1")]
    public void A_fault_is_reported_at_its_place_with_its_remedy(
        string from,
        string to,
        int id,
        string place,
        string words
    )
    {
        string source = Valid.Replace(from, to);
        Diagnostic found = Assert.Single(new Build(source).Diagnostics);
        Assert.Equal(
            ($"LINKFIT{id:000}", place),
            (found.Id, source.Substring(found.Location.SourceSpan.Start, found.Location.SourceSpan.Length))
        );
        Assert.Contains(words, found.GetMessage(CultureInfo.InvariantCulture));
        Assert.Equal(id is 9 or >= 12 ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error, found.Severity);
    }

    [Fact]
    public void A_method_with_a_formulas_name_may_be_a_helper() =>
        new Build(Valid.Replace("Math.Log(theta);", "G(theta); static double G(double t) => Math.Log(t);")).Clean();

    [Fact]
    public void A_fit_repeats_the_builds_warning_of_a_forgotten_truncation()
    {
        IFamily family = new Build(Valid.Replace("Support.Counts", "Support.PositiveCounts")).Create();

        GlmFit fit = Glm.Fit(family, Table.Parse("y\n1\n2\n4"), "y ~ 1");

        Assert.Contains("estimates and standard errors", Warned(fit.Warnings, WarningCode.Density).Message);
    }

    [Fact]
    public void A_power_of_NaN_is_refused_at_first_use_and_does_not_crash_the_build()
    {
        var build = new Build(
            "[GlmQuasiFamily(Link.Log, Support.Positive)] partial class F(double k) "
                + "{ double Variance(double mu) => Math.Pow(mu + k, double.NaN); }"
        );

        Refused(() => build.Clean().Create(1.0).MeanAt(0), "undefined");
    }

    [Fact]
    public void A_continuous_density_is_integrated_at_two_dispersions() =>
        Assert.Contains(
            "integrates to 0.7071",
            Assert
                .Single(
                    new Build(
                        """
                        [GlmFamily(Link.Identity, Support.Real, Dispersion = Dispersion.Estimated)]
                        partial class F
                        {
                            double A(double theta) => Math.Exp(-theta * theta / 2);
                            double B(double y, double phi) => Math.Exp(-y * y / (2 * phi)) / Math.Sqrt(2 * Math.PI);
                            double Q(double theta) => theta;
                        }
                        """
                    ).Diagnostics
                )
                .GetMessage(CultureInfo.InvariantCulture)
        );

    [Fact]
    public void Formulas_that_explode_are_refused_instead_of_hanging_the_build() =>
        Assert.All(
            new[]
            {
                "H0(theta);"
                    + string.Concat(
                        Enumerable
                            .Range(0, 60)
                            .Select(k => $"static double H{k}(double t) => H{k + 1}(t) + H{k + 1}(t + 1);")
                    )
                    + "static double H60(double t) => t;",
                "H(theta); static double H(double t) {"
                    + string.Concat(Enumerable.Repeat("t = Math.Sin(t) * t + 1 / t;", 40))
                    + "return t; }",
                "H(theta); static double H(double t) {"
                    + string.Concat(Enumerable.Repeat("t = Math.Sin(t);", 3000))
                    + "return t; }",
                string.Join(" + ", Enumerable.Range(1, 3000).Select(k => $"Math.Log(theta + {k})")) + ";",
            },
            body =>
                Assert.Equal(
                    "LINKFIT011",
                    Assert.Single(new Build(Valid.Replace("Math.Log(theta);", body)).Diagnostics).Id
                )
        );

    [Fact]
    public void Half_typed_code_never_makes_the_generator_fail()
    {
        string source =
            Valid
            + " [GlmFamily<F>(Link.Custom)] partial class S(double p) { double G(double t) { double u = t; "
            + "return Math.Pow(u, p); } double InverseG(double e) => Math.Pow(e, 1 / p); }";
        var random = new Random(5);
        Assert.All(
            Enumerable
                .Range(0, source.Length)
                .SelectMany(k =>
                    new[] { source[..k], source.Remove(k, Math.Min(source.Length - k, random.Next(1, 9))) }
                ),
            broken =>
            {
                var build = new Build(broken);
                Assert.Null(build.Result.Exception);
                Assert.DoesNotContain(build.Diagnostics, d => d.Id == "LINKFIT011");
            }
        );
    }

    [Fact]
    public void The_manual_has_an_example_of_each_diagnostic_that_fires_it()
    {
        MatchCollection examples = Example()
            .Matches(File.ReadAllText(Path.Combine(Reference.Root, "docs", "diagnostics.md")));
        Assert.Equal(
            Enumerable.Range(1, 14).Select(id => $"LINKFIT{id:000}"),
            examples.Select(example => example.Groups[1].Value)
        );
        Assert.All(examples, example =>
            Assert.Equal(example.Groups[1].Value, Assert.Single(new Build(example.Groups[2].Value).Diagnostics).Id)
        );
    }

    [Fact]
    public void The_manual_quotes_a_real_message()
    {
        string manual = File.ReadAllText(Path.Combine(Reference.Root, "docs", "diagnostics.md"));
        Match example = Example().Matches(manual).Single(match => match.Groups[1].Value == "LINKFIT006");
        var diagnostic = Assert.Single(new Build(example.Groups[2].Value).Diagnostics);
        string message = diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture);
        Assert.Contains($"error LINKFIT006: {message}\n", manual, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"## (LINKFIT\d+).*?```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
