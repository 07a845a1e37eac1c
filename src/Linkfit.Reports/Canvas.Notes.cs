using OxyPlot;
using OxyPlot.Annotations;

namespace Linkfit.Reports;

/// <summary>Words beside points, which keep clear of each other.</summary>
internal sealed partial class Canvas
{
    private const int NoteFontSize = 11;
    private const int NoteHeight = 13;
    private const int NoteCharacterWidth = 7;

    /// <summary>Between a point's centre and its note.</summary>
    private const int NoteGap = 6;

    /// <summary>
    /// Names some points. It comes after all that is drawn, since that decides where each point lies.
    /// </summary>
    public Canvas Notes(IEnumerable<((double X, double Y) Point, string Text)> notes)
    {
        SvgExporter.ExportToString(model, Width, height, isDocument: false);
        ((double X, double Y) Point, string Text)[] drawable =
        [
            .. notes.Where(note => AreDrawable(note.Point.X, note.Point.Y)),
        ];
        ScreenPoint[] anchors = Array.ConvertAll(drawable, note =>
            model.Axes[0].Transform(note.Point.X, note.Point.Y, model.Axes[1])
        );
        List<OxyRect> taken =
        [
            .. anchors.Select(at => new OxyRect(at.X - UsualPoint, at.Y - UsualPoint, 2 * UsualPoint, 2 * UsualPoint)),
        ];
        foreach ((((double x, double y), string text), ScreenPoint anchor) in drawable.Zip(anchors))
        {
            string label = SvgText.PlotLabel(text, MaxNoteLength);
            OxyRect[] places = [.. PlacesBeside(anchor, NoteCharacterWidth * label.Length, rows: drawable.Length)];
            OxyRect place = places.FirstOrDefault(IsFree, places[0]);
            taken.Add(place);
            model.Annotations.Add(Note(new(x, y), label, offset: place.Center - anchor));
        }
        return this;

        bool IsFree(OxyRect place)
        {
            bool isInside = model.PlotArea.Contains(place.TopLeft) && model.PlotArea.Contains(place.BottomRight);
            return isInside && !taken.Exists(other => place.Intersect(other) is { Width: > 0, Height: > 0 });
        }
    }

    // Left and right of the point, and then ever further above and below those.
    private static IEnumerable<OxyRect> PlacesBeside(ScreenPoint anchor, double width, int rows)
    {
        foreach (int row in Enumerable.Range(-rows, 2 * rows + 1).OrderBy(Math.Abs))
        {
            double top = anchor.Y + (row - 0.5) * NoteHeight;
            yield return new(anchor.X - NoteGap - width, top, width, NoteHeight - 1);
            yield return new(anchor.X + NoteGap, top, width, NoteHeight - 1);
        }
    }

    private static TextAnnotation Note(DataPoint point, string text, ScreenVector offset) =>
        new()
        {
            TextPosition = point,
            Offset = offset,
            Text = text,
            FontSize = NoteFontSize,
            TextColor = Palette.Accent,
            Stroke = OxyColors.Transparent,

            // A note may have to stand on other points.
            Background = OxyColors.White,
            Padding = new(left: 1, top: 0, right: 1, bottom: 0),
            TextHorizontalAlignment = HorizontalAlignment.Center,
            TextVerticalAlignment = VerticalAlignment.Middle,
        };
}
