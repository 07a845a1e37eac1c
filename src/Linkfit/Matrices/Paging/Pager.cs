namespace Linkfit.Matrices;

/// <summary>Some rows in use that are in the arrays together.</summary>
/// <param name="Index">The page's place among all those of its <see cref="Pager"/>.</param>
/// <param name="Start">The place of its first row among all the rows in use.</param>
/// <param name="Rows">Those rows, as the arrays hold them.</param>
internal sealed record Page(int Index, int Start, RowSet Rows);

/// <summary>Fills a sample's arrays with one page of its rows at a time.</summary>
internal abstract class Pager
{
    /// <summary>Whoever goes through the pages holds this, since all share the arrays.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The bytes that may be held in memory.</summary>
    public abstract long Budget { get; }

    /// <summary>The rows of a page, in use or not.</summary>
    public abstract int RowsIn(int page);

    /// <summary>
    /// Does nothing if that much of the page is in the arrays already, and is then safe on any thread.
    /// </summary>
    public abstract void Load(int page, bool withDesign);

    /// <summary>The place of a row of the page in the arrays, for a message.</summary>
    public abstract string PlaceOf(int row);
}
