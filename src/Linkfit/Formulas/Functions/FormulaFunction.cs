using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>A function of the formula language: a row of the <see cref="FunctionTable"/>.</summary>
/// <param name="Name">What a formula calls it.</param>
/// <param name="Required">The parameters that must have an argument.</param>
/// <param name="Evaluate">Computes a call whose arguments have been matched to the parameters.</param>
internal sealed record FormulaFunction(string Name, string[] Required, Func<FunctionCall, Values> Evaluate)
{
    /// <summary>The parameters that follow the required ones.</summary>
    public string[] Optional { get; init; } = [];

    /// <summary>Whether it gives a <see cref="Basis"/>, which prediction then accepts in place of one column.</summary>
    public bool GivesBasis { get; init; }

    /// <summary>Whether it takes any number of unnamed arguments, so that its parameters go only by name.</summary>
    public bool TakesList { get; init; }

    /// <summary>
    /// The rows in which a call has a value, unless they are those in which all its arguments have one.
    /// </summary>
    public Func<FunctionCall, RowSet>? RowsWithValue { get; init; }

    /// <summary>Differentiates a call. A function without this is constant between its steps.</summary>
    public Func<FunctionCall, Slopes, double[]?>? Slope { get; init; }
}
