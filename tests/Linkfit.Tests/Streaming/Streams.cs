namespace Linkfit.Tests;

/// <summary>Sources of many short pages, so that small files take every path that large ones do.</summary>
internal static class Streams
{
    public static StreamSource Of(string path, int pageRows = 23, ReadOptions? reading = null) =>
        StreamSource.OfText(path, reading, new() { PageRows = pageRows });

    public static StreamSource OfSim() => Of(Reference.File("sim.csv"));

    public static void Same(GlmFit memory, GlmFit streamed, double tolerance = 1e-7)
    {
        Assert.Equal(memory.Coefficients.Select(c => c.Name), streamed.Coefficients.Select(c => c.Name));
        Assert.Equal(memory.Warnings.Select(w => w.Message), streamed.Warnings.Select(w => w.Message));
        Assert.Equal(
            (memory.Observations, memory.DroppedRows, memory.Converged),
            (streamed.Observations, streamed.DroppedRows, streamed.Converged)
        );
        Close(memory.Estimates(), streamed.Estimates(), tolerance);
        Close(memory.Errors(), streamed.Errors(), tolerance);
        Close(
            [memory.Deviance, memory.NullDeviance, memory.Aic, memory.DfResidual],
            [streamed.Deviance, streamed.NullDeviance, streamed.Aic, streamed.DfResidual],
            tolerance
        );
    }

    public static (GlmFit? Fit, string? Refusal) Try(Func<GlmFit> fit)
    {
        try
        {
            return (fit(), null);
        }
        catch (LinkfitException refusal)
        {
            return (null, refusal.Message);
        }
    }

    public static string Csv(Table table) =>
        string.Join(
            '\n',
            [
                string.Join(',', table.Columns.Select(column => column.Name)),
                .. Enumerable
                    .Range(0, table.RowCount)
                    .Select(i => string.Join(',', table.Columns.Select(column => column.GetTextAsWritten(i) ?? "NA"))),
            ]
        );
}
