using Linkfit.Formulas;

namespace Linkfit.Compiling;

/// <summary>The ways in which a model's coefficients make its predictions, by their names in a saved model.</summary>
internal enum ModelKind
{
    Glm,
    Distributional,
    Multinomial,
    Ordinal,
    SeparateSlopes,
    LeastSquares,
    Softmax,
}

/// <summary>What a formula learnt, as far as scoring needs it. Keys are labels of expressions, or names of columns.</summary>
/// <param name="Text">The whole formula.</param>
/// <param name="Parts">One for each parameter.</param>
/// <param name="Levels">Each factor's levels.</param>
/// <param name="Constants">Each transform's constants.</param>
/// <param name="Kinds">What the training columns held. An early file tells only of its dates.</param>
/// <param name="Codes">The columns in which the spelling of a number matters.</param>
/// <param name="MissingCodes">The user's own codes for a missing value.</param>
internal sealed record FormulaFacts(
    string Text,
    Formula[] Parts,
    Dictionary<string, string[]> Levels,
    Dictionary<string, double[]> Constants,
    Dictionary<string, ColumnKind> Kinds,
    Dictionary<string, CodeReading> Codes,
    string[] MissingCodes
);

/// <summary>A family or a density.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsBuiltIn">Whether the library has it.</param>
/// <param name="Parameters">Each parameter's name, which a family's lacks, and link.</param>
/// <param name="Mean">Its mean, if that has a formula.</param>
/// <param name="Json">Its part of the saved model.</param>
internal sealed record ResponseFacts(
    string Name,
    bool IsBuiltIn,
    (string? Name, Link Link)[] Parameters,
    MeanFormula? Mean,
    string Json
)
{
    /// <summary>The full name of its class, if the file has that in place of a formula.</summary>
    public string? ClassName { get; init; }

    public Dictionary<string, double> Constants { get; init; } = [];
}

/// <summary>A saved model, as far as scoring needs it.</summary>
/// <param name="Kind">What kind it is.</param>
/// <param name="Formula">Null if it was fitted to a design.</param>
/// <param name="Names">The coefficients' names.</param>
/// <param name="Beta">Their finite parts.</param>
/// <param name="Directions">Those along which they are infinite.</param>
/// <param name="NullVectors">Combinations of the columns that are zero in every training row.</param>
internal sealed record ModelFacts(
    ModelKind Kind,
    FormulaFacts? Formula,
    string[] Names,
    double[] Beta,
    double[][] Directions,
    double[][] NullVectors
)
{
    /// <summary>Null for a model of classes.</summary>
    public ResponseFacts? Response { get; init; }

    public double Dispersion { get; init; } = 1;

    public bool HasOffset { get; init; }

    public string[] Classes { get; init; } = [];

    /// <summary>The link of a model of classes.</summary>
    public Link Link { get; init; }
}
