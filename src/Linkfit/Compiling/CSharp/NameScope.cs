namespace Linkfit.Compiling;

/// <summary>Gives out names that differ from one another.</summary>
internal sealed class NameScope(IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved];
    private readonly Dictionary<string, int> lastNumbers = [];

    /// <summary>The name itself if it is free, and otherwise with a number after it.</summary>
    public string Take(string name) => taken.Add(name) ? name : TakeNumbered(name + "_");

    public string TakeNumbered(string stem)
    {
        string name;
        do
        {
            lastNumbers[stem] = lastNumbers.GetValueOrDefault(stem) + 1;
            name = stem + CSharpText.Whole(lastNumbers[stem]);
        } while (!taken.Add(name));
        return name;
    }

    /// <summary>A scope inside this one.</summary>
    public NameScope Inner() => new(taken);
}
