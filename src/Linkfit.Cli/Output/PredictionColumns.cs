namespace Linkfit.Cli.Output;

/// <summary>The columns that predict adds to the data.</summary>
internal static class PredictionColumns
{
    private const string ClashPrefix = "predicted_";

    public static Column[] OfMean(Prediction prediction) =>
        [
            Column.Of("mean", prediction.Mean),
            Column.Of("stdError", prediction.StdError),
            Column.Of("lower", prediction.Lower),
            Column.Of("upper", prediction.Upper),
        ];

    public static Column[] OfLinearPredictor(Prediction prediction) =>
        [
            Column.Of("eta", prediction.Eta),
            Column.Of("etaStdError", prediction.EtaStdError),
            Column.Of("etaLower", prediction.EtaLower),
            Column.Of("etaUpper", prediction.EtaUpper),
        ];

    public static Column[] OfDistribution(DistributionalPrediction prediction, string[] parameters) =>
        [
            Column.Of("mean", prediction.Mean),
            Column.Of("stdError", prediction.StdError),
            Column.Of("lower", prediction.Lower),
            Column.Of("upper", prediction.Upper),
            .. parameters.Select(name => Column.Of(name, prediction.Parameter(name))),
        ];

    public static Column[] OfLinearPredictors(DistributionalPrediction prediction, string[] parameters) =>
        Array.ConvertAll(parameters, name => Column.Of($"eta_{name}", prediction.Eta(name)));

    public static Column[] OfClasses(ClassPrediction prediction)
    {
        var columns = new List<Column>();
        for (int k = 0; k < prediction.Classes.Count; k++)
            columns.Add(ProbabilityOfClass(prediction, k));
        columns.Add(Column.Of("mostLikely", prediction.MostLikely));
        return [.. columns];
    }

    /// <summary>The data and then the predicted columns, all prefixed until no name clashes with the data's.</summary>
    public static Table Append(Table data, Column[] predicted)
    {
        string prefix = "";
        while (predicted.Any(column => HasColumn(data, prefix + column.Name)))
            prefix += ClashPrefix;

        IEnumerable<Column> renamed = predicted.Select(column => column.Renamed(prefix + column.Name));
        return new Table([.. data.Columns, .. renamed]);
    }

    private static Column ProbabilityOfClass(ClassPrediction prediction, int k) =>
        Column.Of($"p_{prediction.Classes[k]}", prediction.Probabilities.Select(row => row[k]));

    private static bool HasColumn(Table data, string name) =>
        data.Columns.Any(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
