namespace Linkfit.Compiling;

/// <summary>Numbers the combinations of some factors' levels, and finds those that a name such as "a.x" stands for.</summary>
internal sealed class CrossedNames
{
    /// <summary>2^53. Beyond it a double no longer holds every whole number.</summary>
    private const double MostCombinations = 9_007_199_254_740_992;

    private readonly string[][] levels;
    private readonly string separator;
    private readonly Dictionary<string, int>[] codes;

    // What one step in each factor's code adds to the number.
    private readonly double[] strides;

    public CrossedNames(string[][] levels, string separator)
    {
        this.levels = levels;
        this.separator = separator;
        codes = Array.ConvertAll(levels, own => LevelValues.CodesByText(own, otherSpellings: []));
        strides = new double[levels.Length];
        double combinations = 1;
        for (int k = 0; k < levels.Length; k++)
        {
            strides[k] = combinations;
            combinations *= levels[k].Length;
        }
        if (combinations > MostCombinations)
        {
            throw Error.Limit(
                $"An interaction() of {combinations:G3} possible combinations is too large to compile. Use Predict."
            );
        }
    }

    /// <summary>What each level of one factor adds to the number.</summary>
    public double[] PartsOfNumber(int factor) => [.. levels[factor].Select((_, code) => code * strides[factor])];

    /// <summary>The place among some names of each number that one stands for. A name may stand for several.</summary>
    public Dictionary<double, int> CodesByNumber(string[] names)
    {
        Dictionary<double, int> codeOfNumber = [];
        foreach ((int code, string name) in names.Index())
            NumbersOf(name, factor: 0).ForEach(number => codeOfNumber.TryAdd(number, code));
        return codeOfNumber;
    }

    private List<double> NumbersOf(string rest, int factor)
    {
        if (factor == levels.Length - 1)
            return codes[factor].TryGetValue(rest, out int last) ? [last * strides[factor]] : [];

        List<double> numbers = [];
        for (int end = 0; end + separator.Length <= rest.Length; end++)
        {
            bool isAtSeparator = string.CompareOrdinal(rest, end, separator, 0, separator.Length) == 0;
            if (isAtSeparator && codes[factor].TryGetValue(rest[..end], out int code))
            {
                numbers.AddRange(
                    NumbersOf(rest[(end + separator.Length)..], factor + 1)
                        .Select(later => code * strides[factor] + later)
                );
            }
        }
        return numbers;
    }
}
