using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>The frames of a formula's parts on the same rows, as one. Most formulas have one part.</summary>
internal sealed class JoinedFrames
{
    private readonly Frame[] frames;

    /// <param name="formulas">The parts.</param>
    /// <param name="scope">Rows that are complete for them all.</param>
    public JoinedFrames(Formula[] formulas, Scope scope)
    {
        frames = Array.ConvertAll(formulas, formula => new Frame(formula, scope, Limits.WideCoefficients));

        // A later part knows of more rows with an unseen level, so its rows are those of all.
        Design[] designs = Array.ConvertAll(frames, frame => frame.Design);
        Design = designs is [var only] ? only : PartLayout.Join(designs, designs[^1].Rows);
    }

    /// <summary>It reads the response.</summary>
    public Evaluator Evaluator => frames[0].Evaluator;

    public Design Design { get; }

    public double[]? Offset => frames[0].Offset;

    public double[]?[] LaterOffsets => [.. frames.Skip(1).Select(frame => frame.Offset)];

    public string[] Notes => [.. frames.SelectMany(frame => frame.Notes).Distinct()];

    /// <summary>The first part's recipe, with the others'.</summary>
    /// <param name="text">The whole formula.</param>
    public Recipe RecipeOf(string text) =>
        frames[0].Recipe with
        {
            Text = text,
            LaterParts = [.. frames.Skip(1).Select(frame => frame.Recipe)],
        };
}
