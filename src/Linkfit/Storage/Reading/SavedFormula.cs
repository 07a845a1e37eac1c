using System.Text.Json;
using Linkfit.Formulas;

namespace Linkfit.Storage;

/// <summary>The parts of a saved formula that both the library and the generator read.</summary>
internal static class SavedFormula
{
    /// <summary>The key of how the training file was read, which format version 2 added.</summary>
    public const string ReadingKey = "reading";

    /// <summary>The key of what each training column held. An early file lacks it.</summary>
    public const string KindsKey = "columns";

    /// <summary>The formula of each parameter. A dot stands for the columns that it stood for in training.</summary>
    public static Formula[] PartsOf(JsonElement saved)
    {
        string text = saved.Text("text") ?? throw new FormatException();
        string[][] laterDots = saved.TryGetProperty("laterDots", out JsonElement lists)
            ? [.. lists.EnumerateArray().Select(list => list.AsTexts())]
            : [];
        string[][] dots = [saved.Texts("dot"), .. laterDots];
        string[] texts = dots.Length == 1 ? [text] : FormulaParts.Split(text, dots.Length);
        return [.. texts.Zip(dots, (part, dot) => new Formula(part, (_, _) => dot))];
    }

    public static Dictionary<string, ColumnKind> KindsOf(JsonElement saved) =>
        saved.TryGetProperty(KindsKey, out JsonElement kinds)
            ? kinds.AsDictionary(kind => Enum.Parse<ColumnKind>(kind.GetString()!))
            : [];

    public static Dictionary<string, CodeReading> CodesOf(JsonElement reading) =>
        reading
            .GetProperty("codes")
            .AsDictionary(how => new CodeReading(how.GetProperty("bySpelling").GetBoolean(), [.. how.Texts("padded")]));
}
