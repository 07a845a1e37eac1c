using System.Text.Json;
using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit.Generators.Tests;

/// <summary>
/// Compiles the seeded random declarations of declarations.py, and holds them to its values from mpmath.
/// </summary>
public class RandomDeclarationTests
{
    private const double Tolerance = 1e-10;

    /// <summary>The reference is taken just beside each η, so it shows an exact zero as something tiny.</summary>
    private const double ZeroAtTheCentre = 1e-40;

    private static readonly string[] Lines = File.ReadAllLines(
        Environment.GetEnvironmentVariable("LINKFIT_DECLARATIONS") ?? Reference.File("declarations.jsonl")
    );

    public static TheoryData<int> Numbers => [.. Enumerable.Range(0, Lines.Length)];

    [Theory]
    [MemberData(nameof(Numbers))]
    public void A_random_declaration_keeps_ten_digits_across_its_range(int number)
    {
        Composed composed = JsonSerializer.Deserialize<Composed>(Lines[number], JsonSerializerOptions.Web)!;

        IFamily family = new Build(composed.Source()).Clean().Create();

        Assert.NotEmpty(composed.Points);
        Assert.All(composed.Points, point => CheckPoint(family, composed.Responses, point));
        Assert.All(composed.Points, point => CheckVectorPass(family, composed.Responses[0], point));
        CheckDeviances(family, composed.Responses[0], composed.Points);
    }

    // A point is η, the mean, the variance and the information, and then each response's score and log-likelihood.
    private static void CheckPoint(IFamily family, double[] responses, double[] point)
    {
        double eta = point[0];
        double floor = eta == 0 ? ZeroAtTheCentre : 0;
        Close(point[1], family.MeanAt(eta), Tolerance, floor);
        Close(point[2], family.VarianceAt(eta), Tolerance);
        Close(point[3], family.FisherInformation(eta), Tolerance);
        foreach ((int k, double y) in responses.Index())
        {
            // Near y = μ a score is judged by how far its error would move η.
            Close(point[4 + 2 * k], family.Score(y, eta), Tolerance, point[3] * (Math.Abs(eta) + 0.01));
            Close(point[5 + 2 * k], family.LogLikelihood(y, eta), Tolerance, floor);
        }
    }

    private static void CheckVectorPass(IFamily family, double y, double[] point)
    {
        var row = new Observations(
            Design.FromRows(
                [
                    [1],
                ],
                intercept: false
            ),
            [y]
        );
        using var objective = new RowObjective(row, family.Kernel, new FitOptions().Resources);

        Evaluation at = objective.Evaluate([point[0]], Information.Expected);

        Close(point[4], at.Score[0], Tolerance, point[3] * (Math.Abs(point[0]) + 0.01));
        Close(point[3], at.Matrix![0], Tolerance);
    }

    // The deviance differs from −2 times the log-likelihood by a constant.
    private static void CheckDeviances(IFamily family, double y, double[][] points)
    {
        double[] best = points.MaxBy(point => point[5])!;
        double least = family.Deviance(y, best[0]);
        Assert.InRange(least, 0, double.MaxValue);
        Assert.All(points, point =>
        {
            // Near y = μ, the last digit of a response that is not whole moves the deviance by more than the tolerance.
            double byLastDigit = double.IsInteger(y) ? 0 : 1e-5 * Math.Abs(y * (y - point[1])) / point[2];
            double floor = Math.Abs(best[5]) + byLastDigit + (point[0] == 0 ? ZeroAtTheCentre : 0);
            Close(least + 2 * (best[5] - point[5]), family.Deviance(y, point[0]), Tolerance, floor);
        });
    }

    private sealed record Composed(
        string Link,
        string Support,
        string[] Maps,
        string A,
        string B,
        string Q,
        double[] Responses,
        double[][] Points
    )
    {
        public string Source() =>
            $$"""
                [GlmFamily(Link.{{Link}}, Support.{{Support}}, ThetaIsMean = false)]
                partial class F
                {
                    static double P(double x) { {{string.Concat(Maps.Select(map => $"x = {map}; "))}}return x; }
                    static double A(double theta) { double p = P(theta); return {{A}}; }
                    static double B(double y) => {{B}};
                    static double Q(double theta) { double p = P(theta); return {{Q}}; }
                }
                """;
    }
}
