using Linkfit.Reports;

namespace Linkfit;

/// <summary>Pictures of a contingency table.</summary>
public static class TablePlots
{
    /// <summary>A tile for each cell, with an area that follows its count, shaded by its Pearson residual.</summary>
    /// <param name="table">It may have up to 2,500 cells.</param>
    /// <param name="model">A model of this table, to take the residuals from. Without one, all the dimensions are independent.</param>
    public static Plot MosaicPlot(this ContingencyTable table, LogLinearFit? model = null) =>
        MosaicDrawing.Of(new(table, model?.Fitted), model is null ? "independence" : "the model");
}
