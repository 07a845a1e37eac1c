using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Parsing;

/// <summary>
/// A declaration with any warning, or the error that stopped its reading, and the places to point at.
/// </summary>
internal sealed record Reading(Declaration? Declaration, Diagnostic? Diagnostic, Places Places);
