using Linkfit.Cli.Commands;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Options;

/// <summary>The options of validate that say how to cross-validate, and what decisions are worth.</summary>
internal sealed class CrossValidationOptions(Verb verb)
{
    private readonly NumberListOption gains = new(
        verb,
        "--gains",
        "G11,G12,..",
        "A gain matrix, row by row: true classes by assigned ones."
    );

    public FoldOptions Splitting { get; } = new(verb);

    public bool IsRequested => gains.IsGiven || Splitting.All.Any(option => option.IsGiven);

    /// <summary>Adds a cross-validation, and the decisions that --gains would take on its predictions.</summary>
    public void AddOutcome(Results results, CrossValidation outcome)
    {
        results.AddCrossValidation(outcome);
        if (gains.Values is { } cells)
            results.AddDecisions(outcome.Assessment, ToGainMatrix(cells, outcome.Assessment.Classes));
    }

    private static GainMatrix ToGainMatrix(double[] cells, IReadOnlyList<string>? classes)
    {
        if (classes is null)
            throw new UsageException("--gains needs a response with classes.");
        int size = classes.Count;
        if (cells.Length != size * size)
        {
            throw new UsageException(
                $"--gains needs {size * size} numbers, for the classes {string.Join(", ", classes)}."
            );
        }

        var square = new double[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                square[row, column] = cells[row * size + column];
        }
        return new GainMatrix(square);
    }
}
