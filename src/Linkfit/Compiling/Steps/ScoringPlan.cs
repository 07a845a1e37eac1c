namespace Linkfit.Compiling;

/// <summary>A column that a model reads.</summary>
/// <param name="Name">As the formula has it.</param>
/// <param name="Kind">What is given for it.</param>
/// <param name="MayBeMissing">Whether the formula can score a record that lacks it, as with is.na.</param>
internal sealed record Input(string Name, ColumnKind Kind, bool MayBeMissing);

/// <summary>A reason to refuse a record.</summary>
/// <param name="Condition">Whether it applies.</param>
/// <param name="Texts">The message, in the pieces that go round the inputs' values.</param>
/// <param name="Inputs">Those that it quotes.</param>
internal sealed record Refusal(Step Condition, string[] Texts, Input[] Inputs)
{
    /// <summary>The message as a format string, with the inputs for its arguments.</summary>
    public string Format =>
        Escaped(Texts[0]) + string.Concat(Inputs.Select((input, k) => Hole(input, k) + Escaped(Texts[k + 1])));

    /// <summary>The same, but looked for only where something holds.</summary>
    public Refusal When(Step truth) => this with { Condition = Steps.If(truth, Condition, Steps.False) };

    private static string Hole(Input input, int place) =>
        input.Kind == ColumnKind.Date ? Message.Text($"{{{place}:yyyy-MM-dd}}") : Message.Text($"{{{place}}}");

    private static string Escaped(string text) =>
        text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);
}

/// <summary>What an <see cref="Output"/> is.</summary>
internal enum OutputKind
{
    Mean,
    LinearPredictor,
    Parameter,
    Probability,
}

/// <summary>One number that a model gives for a record.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Name">The parameter or the class that it belongs to, if any.</param>
/// <param name="Value">It is right only if the plan's predictors are all finite.</param>
internal sealed record Output(OutputKind Kind, string? Name, Step Value);

/// <summary>All that it takes to score one record, whatever the language.</summary>
/// <remarks>
/// A missing value and a refusal both make some predictor NaN. So code need only compute the predictors and test their
/// sum, and look for the cause if it is not finite.
/// </remarks>
/// <param name="Description">The model, in one line.</param>
/// <param name="Inputs">In the order of first mention.</param>
/// <param name="Predictors">The sums of terms, before any infinite or aliased coefficient has its say.</param>
/// <param name="IsMissing">Whether the record has no prediction for want of a value. That is no error.</param>
/// <param name="Refusals">To be looked at in order, if nothing is missing.</param>
/// <param name="Outputs">The classes' probabilities, or else the mean and what leads to it.</param>
internal sealed record ScoringPlan(
    string Description,
    Input[] Inputs,
    Step[] Predictors,
    Step IsMissing,
    Refusal[] Refusals,
    Output[] Outputs
)
{
    public Step IsScorable { get; } = Steps.IsFinite(Steps.Sum(Predictors));

    public bool HasClasses => Outputs[0].Kind == OutputKind.Probability;

    public static bool NeedsLibrary(Output output) => Step.CountUses([output.Value]).Keys.OfType<MeanByLibrary>().Any();
}
