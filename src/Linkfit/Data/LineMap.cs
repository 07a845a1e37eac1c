using System.Runtime.CompilerServices;

namespace Linkfit;

/// <summary>The line of a file on which each row starts, so that a message can point to it.</summary>
internal sealed class LineMap
{
    /// <summary>Only the rows at which the line number stops rising by one, and the first.</summary>
    private readonly List<(int Row, int Line)> jumps = [];

    /// <summary>Records a row's line. Rows are added in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int line)
    {
        if (jumps.Count == 0 || LineFrom(jumps[^1], row) != line)
            jumps.Add((row, line));
    }

    /// <summary>Adds the rows of another map, which come after so many.</summary>
    public void Append(LineMap other, int earlierRows)
    {
        foreach ((int row, int line) in other.jumps)
            Add(earlierRows + row, line);
    }

    /// <summary>A row's line, from 1, or null if none was recorded.</summary>
    public int? LineOf(int row)
    {
        // No line is as high as this, so the search always gives the place after the row's own jump.
        int latest = ~jumps.BinarySearch((row, int.MaxValue)) - 1;
        return latest < 0 ? null : LineFrom(jumps[latest], row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LineFrom((int Row, int Line) jump, int row) => jump.Line + row - jump.Row;
}
