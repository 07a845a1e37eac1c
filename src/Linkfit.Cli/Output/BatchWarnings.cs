using System.Globalization;

namespace Linkfit.Cli.Output;

/// <summary>
/// Joins the warnings of predictions made in batches: each is said once, and counts of rows are added up.
/// </summary>
internal sealed class BatchWarnings
{
    /// <summary>A warning that names a row may come from every batch.</summary>
    private const int MostKept = 20;

    private const string AfterCount = " rows ";

    // Each message, without any count of rows that it starts with.
    private readonly OrderedDictionary<string, long?> rowsByMessage = [];

    public IEnumerable<string> Messages =>
        rowsByMessage.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Value}{pair.Key}"));

    public void Add(IEnumerable<FitWarning> warnings)
    {
        foreach (FitWarning warning in warnings)
        {
            string message = warning.Message;
            int end = Math.Max(0, message.IndexOf(AfterCount, StringComparison.Ordinal));
            // The fit's own warnings come with every batch, and count the rows of its training.
            bool countsBatch = warning.Code is not (WarningCode.Separation or WarningCode.Input);
            if (countsBatch && long.TryParse(message.AsSpan(0, end), CultureInfo.InvariantCulture, out long rows))
                rowsByMessage[message[end..]] = rows + (rowsByMessage.GetValueOrDefault(message[end..]) ?? 0);
            else if (rowsByMessage.Count < MostKept)
                rowsByMessage.TryAdd(message, null);
        }
    }
}
