using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Parsing;

/// <summary>The locations of a family's name, and of the value that each of its own members returns.</summary>
internal sealed record Places(
    Location Class,
    Location? A,
    Location? B,
    Location? Q,
    Location? Variance,
    Location? G,
    Location? InverseG,
    Location? Density,
    Location? Mean
)
{
    /// <summary>The place of a member, or of the class's name when the class does not declare it.</summary>
    public Location Of(string? member)
    {
        Location? place = member switch
        {
            Part.A => A,
            Part.B => B,
            Part.Q => Q,
            Part.Variance => Variance,
            Part.G => G,
            Part.InverseG => InverseG,
            Part.Density => Density,
            Part.Mean => Mean,
            _ => null,
        };
        return place ?? Class;
    }
}
