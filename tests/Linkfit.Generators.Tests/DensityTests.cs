using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Tests;

public class DensityTests
{
    private const string Valid = """
        [GlmDensity(Support.Counts)] partial class F {
        static double Density(double y, [Linked(Link.Log)] double mu, [Linked(Link.Logit)] double zero) =>
            (y == 0 ? zero : 0) + (1 - zero) * Math.Exp(-mu) * Math.Pow(mu, y) / Special.Factorial(y);
        static double Mean(double mu, double zero) => (1 - zero) * mu; }
        """;

    private static readonly Build BuiltIns = new(
        File.ReadAllText(Path.Combine(Reference.Root, "src", "Linkfit", "Families", "Densities", "BuiltInDensities.cs"))
    );

    private static readonly ILookup<string, double[]> Functions = File.ReadLines(Reference.File("functions.csv"))
        .Skip(1)
        .Select(line => line.Split(';'))
        .ToLookup(
            cells => cells[0],
            cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
        );

    public static TheoryData<string> Bodies => [.. Functions.Select(function => function.Key)];

    [Theory]
    [InlineData("ZeroInflatedPoisson")]
    [InlineData("HurdleNegativeBinomial")]
    [InlineData("BetaDensity")]
    [InlineData("Tobit")]
    public Task The_generated_source_is_unchanged(string density) =>
        Verify(BuiltIns.SourceOf(density)).UseDirectory("Snapshots").UseFileName(density);

    [Theory]
    [InlineData("double Density(", "double Chance(", 2, "has no Density")]
    [InlineData("[Linked(Link.Log)] double mu", "double mu", 2, "mu needs a link")]
    [InlineData("Link.Log)", "Link.Custom)", 2, "other than Custom")]
    [InlineData("double zero) =>\n", "double zero, [Linked(Link.Log)] double k) =>", 2, "does not use k")]
    [InlineData("Mean(double mu, double zero) => (1 - zero) * mu", "Mean(double m) => m", 2, "no parameter of Density")]
    [InlineData("y == 0 ?", "mu < 1 ?", 3, "Branch only on y or on constants")]
    [InlineData("=> (1 - zero) * mu;", "=> mu;", 6, "the density's mean is")]
    [InlineData("+ (1 - zero) * Math", "+ Math", 9, "The density totals")]
    [InlineData("Math.Exp(-mu)", "Math.Log(-mu)", 10, "undefined at every point")]
    [InlineData("+ (1 - zero) * Math", "- (1 - zero) * Math", 14, "negative at y")]
    public void A_fault_is_reported_with_its_remedy(string from, string to, int id, string words)
    {
        Diagnostic found = Assert.Single(new Build(Valid.Replace(from, to)).Diagnostics);
        Assert.Equal($"LINKFIT{id:000}", found.Id);
        Assert.Contains(words, found.GetMessage(CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("=> y > 0 ? (1 - p) * Rest(y, q) : p;")]
    [InlineData("=> y switch { 0 => p, >= 1 and < 1e300 => (1 - p) * Rest(y, q), _ => 0 };")]
    [InlineData("{ if (y != 0 && !(y < 0)) return (1 - p) * Rest(y, q); return p; }")]
    [InlineData("{ double chance = p; if (y >= 1) chance = (1 - p) * Rest(y, q); return chance; }")]
    [InlineData("=> Math.Max(0, 1 - y) * p + Math.Min(y, 1) * (1 - p) * Rest(y, q);")]
    public void A_branch_on_y_may_be_written_in_any_way(string body)
    {
        IDensity density = new Build(
            $$"""
            [GlmDensity(Support.Counts)] partial class F {
            static double Density(double y, [Linked(Link.Logit)] double p, [Linked(Link.Logit)] double q) {{body}}
            static double Rest(double y, double q) => (1 - q) * Math.Pow(q, y - 1); }
            """
        ).Clean().Create<IDensity>();

        // At η = 0 both chances are a half.
        Close(
            [Math.Log(0.5), Math.Log(1.0 / 16)],
            [density.LogLikelihood(0, 0, 0), density.LogLikelihood(3, 0, 0)],
            1e-12
        );
        Close([0.5, 0, -0.5, 0.5], [.. density.Score(0, 0, 0), .. density.Score(3, 0, 0)], 1e-12);
        Close(1, density.MeanAt(0, 0), 1e-10);
    }

    [Fact]
    public void A_family_may_branch_on_a_constant()
    {
        var build = new Build(
            """
            [GlmQuasiFamily(Link.Log, Support.NonNegative)] partial class F(double k) {
            double Variance(double mu) => k == 0 ? mu : mu + k * mu * mu; }
            """
        ).Clean();
        Close([2, 14], [build.Create(0.0).VarianceAt(Math.Log(2)), build.Create(3.0).VarianceAt(Math.Log(2))], 1e-12);
    }

    // Each function is the log of a Poisson mean, so the family's terms are simple in its value and slopes.
    [Theory]
    [MemberData(nameof(Bodies))]
    public void A_function_and_its_derivatives_agree_with_mpmath(string body)
    {
        IFamily family = new Build(
            $$"""
            [GlmFamily(Link.Logit, Support.Counts, ThetaIsMean = false)] partial class F {
            static double A(double theta) => Math.Exp(-Math.Exp(Q(theta)));
            static double B(double y) => 1 / Special.Factorial(y);
            static double Q(double theta) => {{body}}; }
            """
        ).Clean().Create();
        IDensity density = new Build(
            $$"""
            [GlmDensity(Support.Counts)] partial class F {
            static double Density(double y, [Linked(Link.Logit)] double theta) =>
                Math.Exp(y * Q(theta) - Math.Exp(Q(theta))) / Special.Factorial(y);
            static double Q(double theta) => {{body}}; }
            """
        ).Clean().Create<IDensity>();

        Assert.All(Functions[body], point =>
        {
            (double eta, double mean, double slope, double curvature) = (
                point[0],
                Math.Exp(point[1]),
                point[2],
                point[3]
            );
            Close(mean, family.MeanAt(eta), 1e-10);
            Close(slope * slope * mean, family.FisherInformation(eta), 1e-10);
            Close(-slope * mean, density.Score(0, eta)[0], 1e-9, floor: 1e-3);
            Close((slope * slope + curvature) * mean, density.Information(0, eta)[0, 0], 1e-9, floor: 1e-3);
        });
    }

    [Fact]
    public void A_T_that_another_body_calls_is_still_a_helper()
    {
        string members = EmissionTests.Poisson.Replace(
            "Math.Log(theta);",
            "T(theta); static double T(double t) => Math.Log(t);"
        );
        IFamily family = new Build($"[GlmFamily(Link.Log, Support.Counts)] partial class F {{ {members} }}")
            .Clean()
            .Create();
        Close(4, family.Score(y: 5, eta: 0), 1e-12);
    }
}
