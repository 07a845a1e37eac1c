using Linkfit.Csv;

namespace Linkfit.Batches;

/// <summary>What several text files that make one table have in common.</summary>
internal static class TextFiles
{
    /// <summary>The first file's columns, and then any others that later files or the folders have.</summary>
    public static string[] NamesIn(TextFile[] judged, string[] folderKeys)
    {
        string[] first = [.. NamedColumns(judged[0])];
        return [.. first, .. judged.SelectMany(NamedColumns).Concat(folderKeys).Except(first)];

        static IEnumerable<string> NamedColumns(TextFile file) =>
            file.Layout.Header.Names.OfType<string>().Where(name => name.Length > 0);
    }

    /// <summary>The decimal mark of all the files: that of those which show one.</summary>
    public static DecimalMark CommonMark(TextFile[] judged)
    {
        TextFile[] certain = [.. judged.Where(file => file.Layout.DecimalMark.IsCertain).DistinctBy(MarkOf)];
        if (certain is [var first, var second])
        {
            throw Error.Data(
                $"{first.Source.Label} has the decimal mark '{MarkOf(first)}', but {second.Source.Label} has "
                    + $"'{MarkOf(second)}'. Write the files alike."
            );
        }

        TextFile best = certain.FirstOrDefault() ?? Array.Find(judged, file => MarkOf(file) == ',') ?? judged[0];
        if (Array.Find(judged, file => IsLeftInDoubt(file, best)) is { } unclear)
        {
            throw Error.Data(
                $"{unclear.Source.Label} has points that may be decimal or may group thousands, and another separator "
                    + $"than {best.Source.Label}. Give the decimal mark (--decimal)."
            );
        }
        return best.Layout.DecimalMark;

        static char MarkOf(TextFile file) => file.Layout.DecimalMark.Character;
    }

    // A file of another dialect says nothing of this one's mark.
    private static bool IsLeftInDoubt(TextFile file, TextFile model) =>
        file.Layout.DecimalMark.UsuallyGroupsThousands
        && file.Layout.Separator != model.Layout.Separator
        && file.Layout.FirstRows.Any(row => row.Cells.Any(cell => cell.Contains('.') && Cells.IsNumber(cell)));
}
