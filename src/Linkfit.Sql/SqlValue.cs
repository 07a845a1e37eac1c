using Linkfit.Formulas;

namespace Linkfit.Sql;

/// <summary>
/// An expression in SQL, with what it holds. Text too travels as a <see cref="SqlNumber"/>, which is only a fragment.
/// </summary>
internal sealed record SqlValue(ColumnKind Kind, params SqlNumber[] Columns)
{
    /// <summary>Whether factor() or relevel() has made it a factor.</summary>
    public bool IsFactor { get; init; }

    /// <summary>The level that relevel() has put first.</summary>
    public string? Reference { get; init; }

    /// <summary>For labels that come straight from a column, its name.</summary>
    public NameNode? Source { get; init; }

    /// <summary>That column's labels. Those of a text file include any in the rows that are not fitted.</summary>
    public ColumnLabels? Labels { get; init; }

    /// <summary>A row's place among those labels, from 0, if the engine has it at hand.</summary>
    public SqlNumber? Code { get; init; }

    /// <summary>The column of a value that has just one.</summary>
    public SqlNumber Only => Columns[0];

    /// <summary>Whether arithmetic can use it, as it can dates and booleans too.</summary>
    public bool IsNumeric => Kind != ColumnKind.Text && !IsFactor;

    /// <summary>Whether a term codes it by its levels.</summary>
    public bool IsCategorical => IsFactor || Kind is ColumnKind.Text or ColumnKind.Boolean;

    public static SqlValue Numeric(params SqlNumber[] columns) => new(ColumnKind.Number, columns);

    /// <summary>A boolean, from a number that is 1 for true and 0 for false.</summary>
    public static SqlValue Boolean(SqlNumber indicator) => new(ColumnKind.Boolean, indicator);
}

/// <summary>A factor's levels, and the place of a row's level among them, from 1.</summary>
internal sealed class SqlFactor(string[] levels, SqlNumber place)
{
    public string[] Levels => levels;

    public SqlNumber Place => place;
}
