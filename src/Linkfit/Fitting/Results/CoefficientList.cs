using System.Collections;

namespace Linkfit;

/// <summary>Coefficients in order, which can also be looked up by name.</summary>
public sealed class CoefficientList : IReadOnlyList<Coefficient>
{
    private readonly Coefficient[] items;

    internal CoefficientList(IEnumerable<Coefficient> items) => this.items = [.. items];

    /// <inheritdoc/>
    public int Count => items.Length;

    /// <inheritdoc/>
    public Coefficient this[int index] => items[index];

    /// <summary>
    /// The coefficient of that name. Write "class: name" in a model of several classes, and "parameter: name" for a name
    /// that several parameters have.
    /// </summary>
    /// <exception cref="LinkfitException">There is none, or more than one.</exception>
    public Coefficient this[string name] => items[IndexOf(name)];

    /// <inheritdoc/>
    public IEnumerator<Coefficient> GetEnumerator() => ((IEnumerable<Coefficient>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal int IndexOf(string name)
    {
        string[] names = Array.ConvertAll(items, coefficient => coefficient.FullName);
        int[] ofParameters =
        [
            .. items
                .Index()
                .Where(item => item.Item.Parameter is not null && item.Item.Name == name)
                .Select(item => item.Index),
        ];
        if (ofParameters.Length > 1)
        {
            throw Error.Request(
                $"Several parameters have a coefficient '{name}'. Write {Spelling.List(ofParameters.Select(j => names[j]))}."
            );
        }
        if (ofParameters is [int only])
            return only;

        int first = Array.IndexOf(names, name);
        if (first < 0)
        {
            throw Error.Request(
                $"There is no coefficient '{name}'.{Spelling.Suggest(name, names)} There are {Spelling.List(names)}."
            );
        }
        if (first != Array.LastIndexOf(names, name))
            throw Error.Request($"More than one coefficient is named '{name}'. Use its position.");
        return first;
    }
}
