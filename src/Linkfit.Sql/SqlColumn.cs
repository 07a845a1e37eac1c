namespace Linkfit.Sql;

/// <summary>A column of the source. Its kind is null when a model cannot use its type.</summary>
internal sealed record SqlColumn(string Name, string Type, ColumnKind? Kind)
{
    /// <summary>
    /// For a file's column, the name under which it is offered as doubles or text. DuckDB could not tell x from X.
    /// </summary>
    public string? Alias { get; init; }

    /// <summary>What Linkfit's own reader made of it, if it comes from a text file.</summary>
    public StagedColumn? Staged { get; init; }

    /// <summary>Whether it is an ENUM of a text file's labels, in their order.</summary>
    public bool IsCoded { get; init; }

    /// <summary>Whether it comes from Parquet, whose types are believed, as they are in memory.</summary>
    public bool IsFromParquet { get; init; }
}

/// <summary>A text file's column, as it was judged before its rows went to the engine.</summary>
/// <param name="Cells">
/// Each different cell once, with its meaning. For plain numbers that do not serve as labels, it has no rows.
/// </param>
/// <param name="PlaceOf">Where each of those cells first occurs.</param>
/// <param name="LabelsAlias">
/// For numbers that serve as labels too, the name of a second column that holds those.
/// </param>
internal sealed record StagedColumn(Column Cells, Func<int, string> PlaceOf, string? LabelsAlias);
