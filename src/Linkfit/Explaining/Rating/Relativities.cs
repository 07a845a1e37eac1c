using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Explaining;

/// <summary>Turns contrasts of a fit's coefficients into multipliers with intervals.</summary>
internal sealed class Relativities(Estimates estimates, double level)
{
    /// <summary>The exponential of more than this, or of its negative, is at the edge of the range of doubles.</summary>
    private const double LargestLogarithm = 700;

    /// <summary>A sum that is under this share of the size of its terms is taken to have cancelled.</summary>
    private const double CancelledShare = 1e-8;

    private readonly double critical = Distributions.CriticalValue(level, estimates.TestDf);

    public RatingRow BaseRow(Contrast contrast, double exposure) =>
        Estimated(Unestimated("the base rate", levels: [], perUnitOf: null, exposure), contrast);

    public IEnumerable<RatingRow> RowsOf(RatingTerm term, RatingContrasts contrasts, Portfolio? portfolio)
    {
        double[]? exposures = portfolio is null ? null : term.ExposuresIn(portfolio);
        bool[]? isUndetermined = UndeterminedCells(term, contrasts);
        foreach ((int place, (int[] cell, Contrast contrast)) in contrasts.Of(term).Index())
        {
            double exposure = exposures?[place] ?? double.NaN;
            RatingRow row = Unestimated(term.Term.Label, term.LevelsOf(cell), term.PerUnitOf, exposure);
            yield return isUndetermined?[place] == true ? row : Estimated(row, contrast);
        }
    }

    private static RatingRow Unestimated(string term, string[] levels, string? perUnitOf, double exposure) =>
        new(term, levels.AsReadOnly(), perUnitOf, double.NaN, double.NaN, double.NaN, exposure);

    private static string NameOf(RatingRow row) => row.Levels.Count == 0 ? row.Term : $"{row.Term} at {row.Level}";

    private static LinkfitException NoFiniteTable(RatingRow row) =>
        Error.Data(
            $"The data are separated, so there is no finite estimate for {NameOf(row)} in a rating table. If a reference "
                + $"level has only zero responses, choose another. Otherwise merge levels, or fit with a ridge."
        );

    /// <summary>
    /// The cells that have no prediction whatever the other terms hold, as one without training rows has none. They
    /// break a dependence among the columns of the term and its margins alone. It is null if there is no such dependence.
    /// </summary>
    private bool[]? UndeterminedCells(RatingTerm term, RatingContrasts contrasts)
    {
        if (term.PerUnitOf is not null || estimates.Predictor.NullVectors.Length == 0)
            return null;

        HashSet<int> within = contrasts.ColumnsWithin(term);
        double[][] dependences = Array.FindAll(estimates.Predictor.NullVectors, IsAmongThose);
        return dependences.Length == 0 ? null : [.. contrasts.DesignWithin(term).Select(BreaksOne)];

        // A null vector is scaled so that a departure of up to 1 is rounding.
        bool IsAmongThose(double[] vector) =>
            vector.Index().All(entry => Math.Abs(entry.Item) <= 1 || within.Contains(entry.Index));
        bool BreaksOne(Contrast design) => dependences.Any(vector => Math.Abs(design.Dot(vector)) > 1);
    }

    private RatingRow Estimated(RatingRow row, Contrast contrast)
    {
        if (SeparatingMargin(contrast) is { } margin)
        {
            // A level whose responses are all 0 has the limit 0. No other limit can be multiplied out.
            bool isLevel = row is { Levels.Count: > 0, PerUnitOf: null };
            return isLevel && margin < -1 ? row with { Relativity = 0 } : throw NoFiniteTable(row);
        }

        double logarithm = contrast.Dot(estimates.Predictor.Beta);
        if (!(Math.Abs(logarithm) <= LargestLogarithm))
        {
            throw Error.Limit(
                $"In a rating table {NameOf(row)} would be exp({logarithm:G4}), which a double cannot hold. "
                    + $"Centre the model's numbers or change their units, as in I(year - 2020)."
            );
        }

        double halfWidth = critical * StdError(contrast);
        return row with
        {
            Relativity = Math.Exp(logarithm),
            Lower = Math.Exp(logarithm - halfWidth),
            Upper = Math.Exp(logarithm + halfWidth),
        };
    }

    /// <summary>How far the first direction of separation that moves a contrast moves it, or null if none does.</summary>
    private double? SeparatingMargin(Contrast contrast)
    {
        foreach (double[] direction in estimates.Predictor.Directions)
        {
            double[] moves =
            [
                .. contrast
                    .Entries.Where(entry => !double.IsFinite(estimates.Values[entry.Column]))
                    .Select(entry => entry.Weight * direction[entry.Column]),
            ];
            if (Math.Abs(moves.Sum()) > CancelledShare * moves.Sum(Math.Abs))
                return moves.Sum();
        }
        return null;
    }

    private double StdError(Contrast contrast)
    {
        if (estimates.Covariance is not { } covariance)
            return double.NaN;
        if (contrast.Entries is [])
            return 0;

        // A level of an absorbed factor may have a variance, though its covariances are not held.
        if (contrast.Entries is [var only])
            return Math.Abs(only.Weight) * estimates.StdError(only.Column);
        if (contrast.Entries.Any(entry => LacksVariance(entry.Column)))
            return double.NaN;

        (double[][] vectors, double[]? diagonal) = covariance.Parts;
        double variance = vectors.Select(contrast.Dot).Sum(part => part * part);
        if (diagonal is not null)
            variance += contrast.Entries.Sum(entry => entry.Weight * entry.Weight * diagonal[entry.Column]);
        return variance > 0 ? Math.Sqrt(variance) : double.NaN;
    }

    private bool LacksVariance(int column) =>
        double.IsFinite(estimates.Values[column]) && double.IsNaN(estimates.StdError(column));
}
