using OxyPlot;

namespace Linkfit.Reports;

/// <summary>The colours of the plots.</summary>
internal static class Palette
{
    /// <summary>The data.</summary>
    public static readonly OxyColor Ink = OxyColor.Parse("#1f5fa8");

    /// <summary>What the reader should notice among the data.</summary>
    public static readonly OxyColor Accent = OxyColor.Parse("#c8502d");

    /// <summary>Points, through which others show where they overlap.</summary>
    public static readonly OxyColor TranslucentInk = OxyColor.FromAColor(130, Ink);

    /// <summary>Points that are only the background to some lines.</summary>
    public static readonly OxyColor Faint = OxyColor.FromArgb(90, 138, 148, 160);

    /// <summary>A bar of exposure.</summary>
    public static readonly OxyColor Bar = OxyColor.FromArgb(70, 138, 148, 160);

    /// <summary>A confidence band.</summary>
    public static readonly OxyColor Band = OxyColor.FromAColor(45, Ink);

    /// <summary>A line of reference.</summary>
    public static readonly OxyColor Guide = OxyColor.Parse("#8a94a0");

    public static readonly OxyColor Grid = OxyColor.Parse("#e9ecf0");

    public static readonly OxyColor Border = OxyColor.Parse("#c9d0d8");

    public static readonly OxyColor Text = OxyColor.Parse("#39424e");

    /// <summary>For several curves in one plot.</summary>
    public static readonly OxyColor[] Curves =
    [
        Ink,
        Accent,
        OxyColor.Parse("#2e8b57"),
        OxyColor.Parse("#8a56ac"),
        OxyColor.Parse("#b8860b"),
        OxyColor.Parse("#4a5560"),
    ];
}
