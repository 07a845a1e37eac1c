namespace Linkfit.Formulas;

/// <summary>What decides a variable's columns. It is one number unless it has levels or a basis.</summary>
internal sealed record VariableShape(string[]? Levels = null, bool IsOrdered = false, int? BasisWidth = null);
