using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Linkfit.ScoringTests;

internal static class BuildOutcome
{
    /// <summary>Asserts that a build gives this diagnostic, and no other.</summary>
    public static void Reports(Project project, string id, string words)
    {
        Diagnostic only = Assert.Single(project.Diagnostics);
        Assert.Equal(id, only.Id);
        Assert.Contains(words, only.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }
}
