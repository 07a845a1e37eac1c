namespace Linkfit;

/// <summary>
/// Compiles a saved model into the static methods of a partial class, with a parameter for each column that it reads.
/// </summary>
/// <remarks>
/// The class gets <c>Mean</c> and <c>LinearPredictor</c>, or for a model of classes <c>Probabilities</c> and
/// <c>MostLikely</c>. They allocate nothing, and the file is not needed at run time.
/// </remarks>
/// <param name="path">A file that the project lists as <c>AdditionalFiles</c>: its name, or the end of its path.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class GlmModelAttribute(string path) : Attribute
{
    /// <summary>The saved model's file.</summary>
    public string Path => path;
}
