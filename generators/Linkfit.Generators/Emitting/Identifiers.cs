using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Linkfit.Generators.Emitting;

/// <summary>How the generated code spells a family's constants.</summary>
internal static class Identifiers
{
    /// <summary>
    /// The generated code's parameters and locals; any capitalised name, as its members and types are; and any name
    /// that ends in an underscore, as a renamed constant does.
    /// </summary>
    private const string ReservedNames =
        @"^(y|eta|theta|phi|mu|tails|score|information|curvature|loss|magnitude|slopes|"
        + @"(t|eta|tails|total|odds|complement)\d+|[A-Z].*|.*_)$";

    /// <summary>Its name in the struct of formulas: its own, unless that means something else there.</summary>
    public static string FieldFor(string constant)
    {
        bool isTaken = Regex.IsMatch(constant, ReservedNames) || IsKeyword(constant) || IsContextualKeyword(constant);
        return isTaken ? constant + "_" : constant;
    }

    /// <summary>Its name in the family's own class.</summary>
    public static string Escape(string constant) => IsKeyword(constant) ? "@" + constant : constant;

    private static bool IsKeyword(string name) => SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None;

    private static bool IsContextualKeyword(string name) =>
        SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None;
}
