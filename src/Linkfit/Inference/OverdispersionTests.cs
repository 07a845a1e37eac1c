using Linkfit.Inference;

namespace Linkfit;

/// <summary>One-sided tests of a Poisson model against counts that vary more.</summary>
/// <param name="LikelihoodRatio">
/// Against the negative binomial. The Poisson lies on its boundary, so the p-value is half of chi-square's.
/// </param>
/// <param name="Linear">Cameron and Trivedi's test against the variance μ + αμ, as in a quasi-Poisson model.</param>
/// <param name="Quadratic">Their test against the variance μ + αμ², as in a negative binomial model.</param>
public sealed record OverdispersionTests(
    TestResult LikelihoodRatio,
    CameronTrivediTest Linear,
    CameronTrivediTest Quadratic
)
{
    /// <summary>A line for each test.</summary>
    public override string ToString() =>
        TextTable.Lines(
            $"Poisson against negative binomial: {LikelihoodRatio} (halved for the boundary)",
            $"Cameron-Trivedi, variance μ + αμ:  {Linear}",
            $"Cameron-Trivedi, variance μ + αμ²: {Quadratic}"
        );
}

/// <summary>A regression test that a Poisson model's variance has no extra term.</summary>
/// <param name="Alpha">The estimate of that term's coefficient.</param>
/// <param name="Statistic">It over its standard error, which is near standard normal for Poisson counts.</param>
/// <param name="PValue">The upper tail.</param>
public sealed record CameronTrivediTest(double Alpha, double Statistic, double PValue)
{
    /// <summary>The test in one line.</summary>
    public override string ToString() =>
        $"α = {TextTable.Number(Alpha, digits: 4)}, z = {TextTable.Number(Statistic, digits: 4)}, {TextTable.PValueClause(PValue)}";
}
