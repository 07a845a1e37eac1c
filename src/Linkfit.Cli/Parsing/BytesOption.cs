using System.Globalization;
using Linkfit.Cli.Commands;

namespace Linkfit.Cli.Parsing;

/// <summary>
/// An option whose value is an amount of memory, such as 512MB or 1.5G. A unit is 1,024 of the one below it.
/// </summary>
internal sealed class BytesOption(Verb verb, string name, string description)
    : ValueOption(verb, name, "SIZE", description)
{
    private const string Units = "KMGT";

    public long? Value => Text is { } text ? ParseBytes(text) : null;

    private long ParseBytes(string text)
    {
        string amount = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int unit = amount.Length == 0 ? -1 : Units.IndexOf(amount[^1]);
        double number = 0;
        bool isParsed =
            unit >= 0 && double.TryParse(amount[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out number);
        if (!isParsed || !(number > 0))
            throw new UsageException($"{Name} takes a size with its unit, such as 512MB or 2GB, not '{text}'.");

        return (long)(number * Math.Pow(1024, unit + 1));
    }
}
