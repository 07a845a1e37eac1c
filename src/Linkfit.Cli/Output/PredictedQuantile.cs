using System.Globalization;

namespace Linkfit.Cli.Output;

/// <summary>One quantile of every predicted row. Its properties are its JSON keys.</summary>
internal sealed record PredictedQuantile(double Probability, IReadOnlyList<double> Values)
{
    /// <summary>Named as in q_0.95.</summary>
    public Column ToColumn() => Column.Of($"q_{Probability.ToString(CultureInfo.InvariantCulture)}", Values);
}
