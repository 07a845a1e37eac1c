using System.Reflection;

namespace Linkfit.Compiling;

/// <summary>Finds the methods of <see cref="Math"/> that steps name.</summary>
internal static class MathMethods
{
    public static MethodInfo Of(MathCall call) =>
        typeof(Math).GetMethod(call.Function, Array.ConvertAll(call.Operands, _ => typeof(double)))!;
}
