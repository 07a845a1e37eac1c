using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>How much the other terms inflate the variance of one.</summary>
/// <param name="Term">The term.</param>
/// <param name="Df">The number of its coefficients.</param>
/// <param name="Gvif">Fox and Monette's generalized factor, which for one coefficient is the usual one.</param>
public sealed record VarianceInflation(string Term, int Df, double Gvif)
{
    /// <summary>GVIF to the power 1/(2·Df): the inflation of a standard error, which compares across terms.</summary>
    public double Adjusted => Math.Pow(Gvif, 0.5 / Df);
}

/// <summary>Measures how far a model's terms stand in for each other.</summary>
public static class Collinearity
{
    private const string Purpose = "Variance inflation";

    /// <summary>
    /// Each term's variance inflation, from the fit's covariance without its intercepts, as car's vif has it.
    /// </summary>
    /// <exception cref="LinkfitException">Some coefficient has no standard error.</exception>
    public static IReadOnlyList<VarianceInflation> VarianceInflations(this ModelFit fit)
    {
        TestedTerm[] terms = TestedTerm.AllOf(fit);
        int[][] coefficients = Array.ConvertAll(terms, term => term.CoefficientsIn(fit));
        int[] slopes = [.. coefficients.SelectMany(own => own)];
        if (slopes.Length == 0)
            return [];

        // A correlation matrix R is the Gram matrix of these rows, and a term's factor is the product of its blocks'
        // determinants in R and in R⁻¹.
        double[][] rows = CorrelationRoot(fit.Estimates, slopes);
        Triangle whole = FactorOf(rows);
        if (whole.Rank < slopes.Length)
            throw Error.Request($"{Purpose} needs a covariance of full rank, which too few clusters do not give.");

        List<VarianceInflation> inflations = [];
        int start = 0;
        foreach ((TestedTerm term, int[] own) in terms.Zip(coefficients))
        {
            double[][] ofInverse =
            [
                .. Enumerable.Range(start, own.Length).Select(k => whole.Whiten(ArrayMath.Unit(slopes.Length, k))),
            ];
            double logFactor =
                FactorOf(rows[start..(start + own.Length)]).LogDeterminant + FactorOf(ofInverse).LogDeterminant;
            inflations.Add(new(term.Label, own.Length, Math.Exp(logFactor)));
            start += own.Length;
        }
        return inflations;
    }

    /// <summary>Variance inflations as an aligned table.</summary>
    public static string Summary(this IReadOnlyList<VarianceInflation> inflations) =>
        new TextTable(inflations.Select(row => row.Term))
            .Add("GVIF", inflations.Select(row => row.Gvif))
            .Add("Df", inflations.Select(row => (double)row.Df), TextTable.Count)
            .Add("GVIF^(1/(2*Df))", inflations.Select(row => row.Adjusted))
            .ToString();

    // For each slope, its part of each vector of the covariance's root, over its standard error.
    private static double[][] CorrelationRoot(Estimates estimates, int[] slopes)
    {
        if (slopes.Length > Limits.Coefficients)
            throw Limits.TooManyFor(Purpose, slopes.Length);

        string[] lacking = [.. slopes.Where(j => !(estimates.StdError(j) > 0)).Select(estimates.NameOf)];
        if (lacking.Length > 0 || estimates.Covariance?.Parts is not var (vectors, diagonal))
        {
            throw Error.Request(
                $"{Purpose} needs a standard error for every coefficient, and there is none for "
                    + $"{Spelling.List(lacking)}. Remove what is aliased or infinite, and any penalty."
            );
        }
        if (diagonal?.Any(double.IsNaN) == true)
        {
            throw Error.Request(
                $"{Purpose} needs the covariances of all the levels, and this fit has too many to hold them."
            );
        }

        int[] levels = Array.FindAll(slopes, j => diagonal?[j] > 0);
        return Array.ConvertAll(slopes, j => RowOf(j).Times(1 / estimates.StdError(j)));

        double[] RowOf(int j) =>
            [
                .. vectors.Select(vector => vector[j]),
                .. levels.Select(level => level == j ? Math.Sqrt(diagonal![j]) : 0),
            ];
    }

    // By a QR, which keeps its digits where the inflation is great.
    private static Triangle FactorOf(double[][] vectors)
    {
        const double MinOwnShare = 1e-13;
        return Triangle.FromRoot(
            ArrayMath.UpperOfQr(vectors),
            vectors.Length,
            [.. Enumerable.Range(0, vectors.Length)],
            MinOwnShare
        );
    }
}
