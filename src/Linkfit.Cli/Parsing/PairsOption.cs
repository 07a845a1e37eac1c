using Linkfit.Cli.Commands;

namespace Linkfit.Cli.Parsing;

/// <summary>An option that may be repeated, each time with a name, an equals sign and a value.</summary>
internal sealed class PairsOption(Verb verb, string name, string placeholder, string description)
    : RepeatedOption(verb, name, placeholder, description)
{
    private readonly string form = placeholder;

    /// <summary>The pairs, or null if there are none.</summary>
    /// <param name="parse">Gives null for a bad value.</param>
    /// <param name="namesHoldSigns">Whether a name may have an equals sign in it, as bs(x, df = 5) does. Otherwise a value may.</param>
    public Dictionary<string, T>? Read<T>(Func<string, T?> parse, bool namesHoldSigns)
        where T : class
    {
        Dictionary<string, T> pairs = [];
        foreach (string pair in Values)
        {
            int sign = namesHoldSigns ? pair.LastIndexOf('=') : pair.IndexOf('=', StringComparison.Ordinal);
            if (
                sign < 0
                || parse(pair[(sign + 1)..]) is not { } value
                || !pairs.TryAdd(namesHoldSigns ? pair[..sign].Trim() : pair[..sign], value)
            )
            {
                throw new UsageException(
                    $"{Name} takes {form}, once for each {(namesHoldSigns ? "name" : "column")}, not '{pair}'."
                );
            }
        }
        return pairs.Count == 0 ? null : pairs;
    }
}
