namespace Linkfit;

/// <summary>One picture of a fit.</summary>
/// <param name="Name">A short stable name, such as "residuals" or "effect-age".</param>
/// <param name="Title">A heading for it.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="Svg">A complete SVG document that needs no other file.</param>
public sealed record Plot(string Name, string Title, string Caption, string Svg);
