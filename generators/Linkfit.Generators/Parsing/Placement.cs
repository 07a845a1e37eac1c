namespace Linkfit.Generators.Parsing;

/// <summary>Where the generated half of a family goes.</summary>
/// <param name="FileName">The name of the generated file.</param>
/// <param name="Namespace">The family's namespace, or null for the global one.</param>
/// <param name="Containers">
/// The headers of the enclosing types, such as "partial class Outer", one a line. Unlike an array, a string compares
/// by value.
/// </param>
/// <param name="Header">The family's own header.</param>
/// <param name="HasOddNames">Whether a type is generic or named in lower case, which can draw a warning.</param>
internal sealed record Placement(string FileName, string? Namespace, string Containers, string Header, bool HasOddNames)
{
    public string[] ContainerHeaders() => Containers.Split(['\n'], StringSplitOptions.RemoveEmptyEntries);
}
