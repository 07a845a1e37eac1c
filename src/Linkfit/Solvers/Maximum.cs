namespace Linkfit.Solvers;

/// <summary>What other starts showed about the maximum that is reported.</summary>
internal enum Maximum
{
    /// <summary>None led higher, or the likelihood is concave.</summary>
    First,

    /// <summary>The usual start leads to a lower one.</summary>
    HigherThanFirst,

    /// <summary>The likelihood is higher somewhere else, where no maximum was reached.</summary>
    NotHighest,
}
