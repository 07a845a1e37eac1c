namespace Linkfit.Solvers;

/// <summary>A constraint that a weighted sum of some coefficients is at least some number.</summary>
internal sealed record Inequality((int Column, double Weight)[] Terms, double Least)
{
    /// <summary>By how much it holds.</summary>
    public double SlackAt(double[] beta) => Terms.Sum(term => term.Weight * beta[term.Column]) - Least;

    public double[] Weights(int size)
    {
        double[] weights = new double[size];
        foreach ((int column, double weight) in Terms)
            weights[column] = weight;
        return weights;
    }
}
