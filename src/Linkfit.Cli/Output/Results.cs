namespace Linkfit.Cli.Output;

/// <summary>
/// What a command found, gathered in both forms and printed in the one asked for. Each part of the output is added by
/// an extension method, such as those of <see cref="FitSections"/>, and the parts keep their order.
/// </summary>
internal sealed class Results
{
    private readonly List<object> jsonParts = [];
    private readonly List<Func<string>> textParts = [];
    private readonly List<FitWarning> warnings = [];
    private readonly HashSet<FitWarning> alreadyInText = [];

    /// <summary>Adds a part in both forms.</summary>
    /// <param name="json">An object whose properties become keys of the whole.</param>
    /// <param name="text">The same for people. It is called only if text is asked for.</param>
    /// <param name="warningsInText">Warnings that the text already shows.</param>
    public void Add(object json, Func<string> text, IEnumerable<FitWarning>? warningsInText = null)
    {
        AddJson(json);
        AddText(text);
        if (warningsInText is not null)
        {
            alreadyInText.UnionWith(warningsInText);
            Warn(warningsInText);
        }
    }

    /// <summary>Adds an object whose properties become keys of the JSON.</summary>
    public void AddJson(object json) => jsonParts.Add(json);

    /// <summary>Adds a paragraph to the text.</summary>
    public void AddText(Func<string> text) => textParts.Add(text);

    /// <summary>Adds warnings to the one list at the end, where each message appears once.</summary>
    public void Warn(IEnumerable<FitWarning> more)
    {
        foreach (FitWarning warning in more)
        {
            if (!warnings.Exists(known => known.Message == warning.Message))
                warnings.Add(warning);
        }
    }

    /// <summary>
    /// Computes a part that the others can do without. If the data do not allow it, a warning says why.
    /// </summary>
    /// <param name="name">The part, for the start of that warning.</param>
    /// <param name="compute">Gives it.</param>
    /// <param name="onlyFor">The one kind of failure to forgive, where the others are faults of the request.</param>
    public T? TryPart<T>(string name, Func<T> compute, ErrorKind? onlyFor = null)
        where T : class
    {
        try
        {
            return compute();
        }
        catch (LinkfitException failure) when (failure.Kind == (onlyFor ?? failure.Kind))
        {
            Warn([new FitWarning(WarningCode.Uninformative, $"{name} is left out. {failure.Message}", Terms: [])]);
            return null;
        }
    }

    /// <summary>The same for a part that adds itself, and that only the data can prevent.</summary>
    public void TryAdd(string name, Action add) =>
        TryPart(
            name,
            () =>
            {
                add();
                return this;
            },
            onlyFor: ErrorKind.Data
        );

    public string ToJson() => Json.Merge([.. jsonParts, new { warnings }]);

    public string ToText()
    {
        var paragraphs = new List<string>();
        foreach (Func<string> text in textParts)
            paragraphs.Add(text());
        foreach (FitWarning warning in warnings)
        {
            if (!alreadyInText.Contains(warning))
                paragraphs.Add($"Warning: {warning.Message}");
        }
        return string.Join("\n\n", paragraphs);
    }
}
