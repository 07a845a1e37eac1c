namespace Linkfit.Formulas;

/// <summary>
/// What a formula learnt from its training rows, keyed by each expression's label. Prediction reuses it.
/// </summary>
internal sealed class Learnt
{
    /// <summary>Each factor's levels, with the reference first.</summary>
    public Dictionary<string, string[]> Levels { get; } = [];

    /// <summary>The constants of each of the <see cref="LearntTransforms"/>, as a saved model holds them.</summary>
    public Dictionary<string, double[]> Constants { get; init; } = [];

    /// <summary>
    /// The names of the training columns that held dates: a later file must not hold plain numbers there.
    /// </summary>
    public HashSet<string> Dates { get; } = [];

    /// <summary>What each training column held, which types the arguments of scoring code.</summary>
    public Dictionary<string, ColumnKind> Kinds { get; } = [];

    /// <summary>Each factor's levels in their own order, whichever is the reference. It is not saved.</summary>
    public Dictionary<string, string[]> Orders { get; } = [];

    /// <summary>For each spline, its columns' part in each of its B-splines' coefficients. It is not saved.</summary>
    public Dictionary<string, double[][]> ControlPoints { get; } = [];

    /// <summary>
    /// If some term is to be monotone, each variable's <see cref="ColumnDirection"/>. It is not saved.
    /// </summary>
    public Dictionary<string, int> Directions { get; } = [];

    public LearntReading Reading { get; init; } = new();

    /// <summary>Learns how a training column of numbers, booleans or dates was read.</summary>
    public void LearnColumn(string name, Column column)
    {
        if (column.Kind == ColumnKind.Date)
            Dates.Add(name);
        Reading.LearnMark(name, column);
    }
}
