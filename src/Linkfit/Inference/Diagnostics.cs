using System.Collections.ObjectModel;
using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>
/// Residuals and influence. Each list has an entry for every input row, NaN where the row was not used, and is computed
/// on first use. A row with a frequency gets the value of one of its repeats. Under a sufficient statistic, all but
/// <see cref="Fitted"/> and <see cref="Response"/> are those of T(y).
/// </summary>
public sealed class Diagnostics
{
    /// <summary>A leverage nearer to 1 than this is taken as 1, since what is left may be mere rounding.</summary>
    internal const double MinLeverageComplement = 1e-10;

    /// <summary>A leverage must pass 2p/n by this share, so that rounding does not flag one that equals it.</summary>
    private const double HighLeverageMargin = 1e-12;

    private const int PrintedDecimals = 4;

    private readonly GlmFit fit;
    private readonly Sample sample;
    private readonly FamilyKernel family;
    private readonly Factorisation? information;

    // Here and below, i counts the rows in use, and row is a place in the input.
    private readonly double[] eta;

    internal Diagnostics(GlmFit fit)
    {
        Training training = fit.Rows("A diagnostic");
        this.fit = fit;
        sample = training.Sample;
        family = fit.Family.Kernel;
        information = training.Solution.Factor;
        eta = fit.FittedEta;
    }

    /// <summary>η, with the offset.</summary>
    public IReadOnlyList<double> Eta => field ??= ByRow((i, _) => eta[i]);

    /// <summary>μ.</summary>
    public IReadOnlyList<double> Fitted => field ??= ByRow((i, _) => family.ResponseMean(eta[i], fit.Dispersion));

    /// <summary>The response residual, y − μ.</summary>
    public IReadOnlyList<double> Response => field ??= ByRow((_, row) => sample.ResponseOf(row) - Fitted[row]);

    /// <summary>The working residual, (y − μ) / (dμ/dη).</summary>
    public IReadOnlyList<double> Working => field ??= ByRow((i, row) => UnitScore(i, row) / UnitInformation(i));

    /// <summary>The Pearson residual, (y − μ)·√(w/V).</summary>
    public IReadOnlyList<double> Pearson => field ??= ByRow(PearsonResidual);

    /// <summary>The deviance residual.</summary>
    public IReadOnlyList<double> Deviance => field ??= ByRow(DevianceResidual);

    /// <summary>h, the diagonal of the hat matrix.</summary>
    public IReadOnlyList<double> Leverage => field ??= Leverages();

    /// <summary>The rows, counted from 0, whose leverage exceeds 2p/n.</summary>
    public IReadOnlyList<int> HighLeverage => field ??= [.. sample.Rows.All.Where(HasHighLeverage)];

    /// <summary>The deviance residual over √(φ(1 − h)).</summary>
    public IReadOnlyList<double> Standardized => field ??= ByRow((_, row) => StandardizedResidual(row));

    /// <summary>The likelihood residual, which approximates that of the row left out, as R's rstudent().</summary>
    public IReadOnlyList<double> Studentized => field ??= ByRow((_, row) => StudentizedResidual(row));

    /// <summary>Cook's distance.</summary>
    public IReadOnlyList<double> CooksDistance => field ??= ByRow((_, row) => CooksDistanceOf(row));

    private double Rank => fit.Observations - fit.DfResidual;

    /// <summary>The sign of dμ/dη.</summary>
    private double LinkSign => family.Domain.Rising ? 1 : -1;

    /// <summary>
    /// How far each row moves one coefficient, in standard errors, as R's dfbetas(). Under a falling link such as 1/μ,
    /// R's has the opposite sign.
    /// </summary>
    public IReadOnlyList<double> Dfbetas(string coefficient)
    {
        int j = fit.Coefficients.IndexOf(coefficient);
        bool isFinite = double.IsFinite(fit.Coefficients[j].Estimate);
        if (!isFinite || information is null || !information.Columns.Contains(j))
            return ByRow((_, _) => double.NaN);

        // Entry j of (X′WX)⁻¹x, for each row.
        double[] inverseColumn = information.Solve(ArrayMath.Unit(sample.Design.Size, j));
        double[] pull = RowPass.Multiply(sample.Design, inverseColumn, offset: null, Resources.All);
        return ByRow(Dfbeta);

        double Dfbeta(int i, int row)
        {
            double rootWeightOverError = Math.Sqrt(sample.PriorOf(row) * UnitInformation(i) / information.Variances[j]);
            double change = pull[i] * LinkSign * rootWeightOverError * Deviance[row] / LeverageComplement(row);
            return change / ScaleWithout(row);
        }
    }

    /// <summary>The main measures for each row used, with a star for high leverage.</summary>
    public override string ToString()
    {
        IEnumerable<int> rows = sample.Rows.All;
        var table = new TextTable(rows.Select(row => TextTable.Count(row + 1)), "Row");
        table.Add("Fitted", rows.Select(row => Fitted[row]));
        AddMeasure("Leverage", Leverage);
        AddMeasure("Cook's D", CooksDistance);
        AddMeasure("Pearson", Pearson);
        AddMeasure("Deviance", Deviance);
        AddMeasure("Standardized", Standardized);
        AddMeasure("Studentized", Studentized);

        HashSet<int> starred = [.. HighLeverage];
        table.Add("", rows.Select(row => starred.Contains(row) ? "*" : ""), left: true);
        return TextTable.Lines(table.ToString(), starred.Count > 0 ? "* leverage above 2p/n" : null);

        void AddMeasure(string heading, IReadOnlyList<double> values) =>
            table.Add(heading, rows.Select(row => values[row]), TextTable.Fixed(PrintedDecimals));
    }

    private double UnitScore(int i, int row) => family.At(Quantity.Score, sample.Y[row], eta[i]);

    private double UnitInformation(int i) => family.At(Quantity.Information, 0, eta[i]);

    // A separated row is fitted exactly.
    private double PearsonResidual(int i, int row)
    {
        if (double.IsInfinity(eta[i]))
            return 0;
        return LinkSign * UnitScore(i, row) * Math.Sqrt(sample.PriorOf(row) / UnitInformation(i));
    }

    private double DevianceResidual(int i, int row)
    {
        double unitDeviance = Math.Max(0, family.UnitDeviance(sample.Y[row], family.Domain.Inside(eta[i])));
        return Math.CopySign(Math.Sqrt(sample.PriorOf(row) * unitDeviance), Pearson[row]);
    }

    private double StandardizedResidual(int row) => Deviance[row] / Math.Sqrt(fit.Dispersion * LeverageComplement(row));

    // ±√(d² + h·r²/(1 − h)), for the deviance residual d and the Pearson residual r.
    private double StudentizedResidual(int row)
    {
        double pearsonPart = Leverage[row] * Math.Pow(Pearson[row], 2) / LeverageComplement(row);
        double residual = Math.CopySign(Math.Sqrt(Math.Pow(Deviance[row], 2) + pearsonPart), Deviance[row]);
        return family.EstimatesDispersion ? residual / ScaleWithout(row) : residual;
    }

    private double CooksDistanceOf(int row) =>
        Math.Pow(Pearson[row] / LeverageComplement(row), 2) * Leverage[row] / (Rank * fit.Dispersion);

    private bool HasHighLeverage(int row) => Leverage[row] > 2 * Rank / fit.Observations * (1 + HighLeverageMargin);

    // 1 − h. A row with a leverage of 1 is fitted by itself, and has no residual to scale.
    private double LeverageComplement(int row)
    {
        double complement = 1 - Leverage[row];
        return complement > MinLeverageComplement ? complement : double.NaN;
    }

    // The root of the mean deviance, as it would be with the row left out.
    private double ScaleWithout(int row)
    {
        double devianceWithout = fit.Deviance - Math.Pow(Deviance[row], 2) / LeverageComplement(row);
        return Math.Sqrt(devianceWithout / (fit.DfResidual - 1));
    }

    private ReadOnlyCollection<double> Leverages()
    {
        if (information is null)
            return ByRow((_, _) => double.NaN);
        double[] ofAllRepeats = HatMatrix.Diagonal(sample, family, eta, information, Resources.All);
        return ByRow(OfOneRepeat);

        double OfOneRepeat(int i, int row) =>
            double.IsFinite(eta[i]) ? Math.Min(1, ofAllRepeats[i] / sample.FrequencyOf(row)) : double.NaN;
    }

    private ReadOnlyCollection<double> ByRow(Func<int, int, double> value) =>
        sample.Rows.Spread(i => value(i, sample.Rows[i])).AsReadOnly();
}
