namespace Linkfit.Formulas;

/// <summary>A term apart from any one formula.</summary>
/// <param name="Part">Under a density of several parameters, the place of the one that it belongs to.</param>
/// <param name="Variables">Those that it combines.</param>
internal sealed record ListedTerm(int Part, Node[] Variables)
{
    public string Label => string.Join(':', Variables.Select(variable => variable.Label));

    /// <summary>As a formula must write it, since a variable such as x > 3 needs its brackets.</summary>
    public string Text =>
        string.Join(
            ':',
            Variables.Select(variable => variable is ChainNode or UnaryNode ? $"({variable.Label})" : variable.Label)
        );

    /// <summary>Whether another term has all its variables, and more.</summary>
    public bool IsMarginalTo(ListedTerm other) => other.Variables.Length > Variables.Length && IsWithin(other);

    public bool IsSameAs(ListedTerm other) => other.Variables.Length == Variables.Length && IsWithin(other);

    private bool IsWithin(ListedTerm other) =>
        other.Part == Part && Variables.All(own => other.Variables.Any(variable => variable.Label == own.Label));
}

/// <summary>A formula as a list of terms, to which one can be added or from which one can be dropped.</summary>
/// <param name="Parts">Give the response, the intercepts and the offsets.</param>
/// <param name="WrittenParts">How many of those the text shows, even when they have no terms.</param>
/// <param name="Terms">The terms of them all.</param>
internal sealed record TermList(Formula[] Parts, int WrittenParts, ListedTerm[] Terms)
{
    /// <summary>The terms that no interaction contains.</summary>
    public IEnumerable<ListedTerm> Droppable => Terms.Where(term => !Terms.Any(term.IsMarginalTo));

    public string Text =>
        $"{Parts[0].Response.Label} ~ {string.Join(" | ", Enumerable.Range(0, WrittenParts).Select(RightSide))}";

    public static TermList Of(Recipe recipe) =>
        Of([.. recipe.Parts.Select(part => part.Formula)], FormulaParts.Split(recipe.Text).Length);

    public TermList Without(ListedTerm term) => this with { Terms = [.. Terms.Where(own => own != term)] };

    /// <summary>As in R, the new term goes last among those of its order.</summary>
    public TermList With(ListedTerm term) =>
        new(Parts, Math.Max(WrittenParts, term.Part + 1), [.. Terms.Append(term).OrderBy(own => own.Variables.Length)]);

    /// <summary>The terms of a larger model that this lacks, but whose margins in that model it has.</summary>
    public IEnumerable<ListedTerm> AddableFrom(TermList larger)
    {
        ListedTerm[] absent = [.. larger.Terms.Where(term => !Terms.Any(term.IsSameAs))];
        return absent.Where(term => !absent.Any(other => other.IsMarginalTo(term)));
    }

    /// <summary>
    /// The model with more terms, written as a right side in which a dot stands for the present terms.
    /// </summary>
    public TermList Extended(string additions)
    {
        string response = Parts[0].Response.Label;
        string[] texts = FormulaParts.Split($"{response} ~ {additions.TrimStart().TrimStart('~')}");
        if (texts.Length > Parts.Length)
            throw Error.Formula($"The terms to add have {texts.Length} parts, but the model has {Parts.Length}.");

        Formula[] extended = [.. Parts.Select((_, part) => ExtendedPart(part, texts.ElementAtOrDefault(part)))];
        if (extended.Zip(Parts).Any(pair => pair.First.Offsets.Count != pair.Second.Offsets.Count))
            throw Error.Formula($"An offset cannot be among the terms to add.");
        return Of(extended, Math.Max(WrittenParts, texts.Length));
    }

    private static TermList Of(Formula[] parts, int writtenParts)
    {
        IEnumerable<ListedTerm> terms = parts.SelectMany(
            (formula, part) =>
                formula.Terms.Select(term => new ListedTerm(part, Array.ConvertAll(term, formula.Variable)))
        );
        return new(parts, writtenParts, [.. terms]);
    }

    private static IEnumerable<int> DotsIn(Node node) =>
        node is DotNode ? [node.Position] : node.Children.SelectMany(DotsIn);

    private Formula ExtendedPart(int part, string? text)
    {
        string present = $"{Parts[0].Response.Label} ~ {RightSide(part)}";
        if (text is null)
            return new(present, (_, _) => []);

        Node additions = Parser.ParseFormula(text).Predictors;
        string terms = $"({string.Join(" + ", TextsOf(part).DefaultIfEmpty("1"))})";
        string written = DotsIn(additions)
            .OrderDescending()
            .Aggregate(text, (whole, place) => whole.Remove(place, 1).Insert(place, terms));
        return new($"{present} + {written[additions.Position..]}", (_, _) => []);
    }

    private IEnumerable<string> TextsOf(int part) => Terms.Where(term => term.Part == part).Select(term => term.Text);

    private string RightSide(int part)
    {
        IEnumerable<string> offsets = Parts[part].Offsets.Select(offset => $"offset({offset.Label})");
        string sum = string.Join(" + ", TextsOf(part).Concat(offsets).DefaultIfEmpty("1"));
        return Parts[part].HasIntercept ? sum : $"{sum} - 1";
    }
}
