using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>A function of the formula language: a row of the <see cref="FunctionTable"/>.</summary>
/// <param name="Name">What a formula calls it.</param>
/// <param name="Evaluate">Computes a call whose arguments have been matched to the parameters.</param>
internal sealed record FormulaFunction(string Name, Func<FunctionCall, Values> Evaluate)
{
    /// <summary>Whether it gives a <see cref="Basis"/>, which prediction then accepts in place of one column.</summary>
    public bool GivesBasis { get; init; }

    /// <summary>
    /// The rows in which a call has a value, unless they are those in which all its arguments have one.
    /// </summary>
    public Func<FunctionCall, RowSet>? RowsWithValue { get; init; }

    /// <summary>Differentiates a call. A function without this is constant between its steps.</summary>
    public Func<FunctionCall, Slopes, double[]?>? Slope { get; init; }
}
