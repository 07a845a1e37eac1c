using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>The rows that a formula is evaluated on, and how it learns from them or recalls what it learnt.</summary>
/// <param name="Table">The data.</param>
/// <param name="Rows">The rows on which values must be finite and levels are gathered.</param>
/// <param name="Learnt">Filled in training, and only read afterwards.</param>
/// <param name="IsTraining">Whether to learn.</param>
internal sealed record Scope(Table Table, RowSet Rows, Learnt Learnt, bool IsTraining)
{
    /// <summary>
    /// The rows that constants are learnt from. As in R, they include those dropped for another column's gaps.
    /// </summary>
    public RowSet Candidates { get; init; } = Rows;

    /// <summary>The rows that need a value: in training, also those that only teach constants.</summary>
    public RowSet RowsAndCandidates => Learns && !IsBranch ? Candidates : Rows;

    /// <summary>Whether the rows are those for which alone a part of an expression is computed.</summary>
    public bool IsBranch { get; init; }

    /// <summary>Whether the expression chooses rows, so that R's logic of missing values holds throughout.</summary>
    public bool IsCondition { get; init; }

    /// <summary>Whether a column's levels keep any order that its source gave them.</summary>
    public bool KeepsSourceOrder { get; init; }

    public Resources Resources { get; init; } = Resources.All;

    /// <summary>How many times each row of the table counts when constants are learnt, or null for once each.</summary>
    public double[]? Frequency { get; init; }

    /// <summary>The reference levels that the options give, by the name of the column.</summary>
    public IReadOnlyDictionary<string, string>? ReferenceLevels { get; init; }

    /// <summary>Is told what was unclear in the cells that are read.</summary>
    public InputNotes Notes { get; init; } = new();

    /// <summary>When given, rows with a level that training never saw are gathered here, and are no error.</summary>
    public HashSet<int>? Unseen { get; init; }

    /// <summary>Values to take for some nodes, in place of computing them.</summary>
    public IReadOnlyDictionary<Node, Values>? Known { get; init; }

    /// <summary>
    /// For a page or the witnesses of a streamed source, all its rows, from which constants are learnt.
    /// </summary>
    public IWholeSource? Whole { get; init; }

    /// <summary>Whether constants that are not known yet are learnt.</summary>
    public bool Learns => IsTraining || Whole is not null;
}
