namespace Linkfit.Formulas;

/// <summary>How the numbers in a training column served as labels.</summary>
/// <param name="BySpelling">Whether each spelling was a label of its own. Otherwise they went by value.</param>
/// <param name="Padded">Where they went by value, those of the model's labels that had leading zeros.</param>
internal sealed record CodeReading(bool BySpelling, HashSet<string> Padded);
