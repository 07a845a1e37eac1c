using Linkfit.Explaining;

namespace Linkfit;

/// <summary>
/// A model with a log link as a tariff. A risk's mean is the base rate, times the relativities of its levels, times
/// exp(offset). A figure that is not known is NaN.
/// </summary>
public sealed class RatingTable
{
    internal RatingTable(RatingRow baseRow, RatingRow[] rows, FitWarning[] warnings)
    {
        BaseRate = baseRow.Relativity;
        BaseLower = baseRow.Lower;
        BaseUpper = baseRow.Upper;
        Exposure = baseRow.Exposure;
        Rows = rows.AsReadOnly();
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>The mean with every factor at its reference level, and every number and the offset at 0.</summary>
    public double BaseRate { get; }

    /// <summary>The lower end of the base rate's interval.</summary>
    public double BaseLower { get; }

    /// <summary>The upper end of the base rate's interval.</summary>
    public double BaseUpper { get; }

    /// <summary>The intervals' confidence level.</summary>
    public double ConfidenceLevel { get; internal init; }

    /// <summary>The model's offset, such as "log(years)", or null if it has none.</summary>
    public string? Offset { get; internal init; }

    /// <summary>The exposure of all the rows, which is NaN if there were none to count.</summary>
    public double Exposure { get; }

    /// <summary>What was added up as exposure, such as "exp(offset)" or "rows". It is null if there were no rows.</summary>
    public string? ExposureBasis { get; internal init; }

    /// <summary>Every level or cell of every term, in the order of the terms and with the reference first.</summary>
    public IReadOnlyList<RatingRow> Rows { get; }

    /// <summary>What to know before using it, with the fit's own warnings.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; }

    /// <summary>The base rate, and the rows as an aligned table.</summary>
    public override string ToString() => RatingText.Of(this);
}
