using Linkfit.Generators.Algebra;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Emitting;

/// <summary>Prints an expression as C# that is generic over the kind of number, T.</summary>
/// <param name="locals">The parts that are held in locals so far, with their names.</param>
/// <param name="spellsFractions">Whether 0.1 is written as 1 over 10, for kinds of number with more digits.</param>
internal sealed class CodePrinter(Dictionary<Expr, string> locals, bool spellsFractions) : InfixPrinter
{
    /// <summary>
    /// WholePower squares repeatedly, and its rounding error grows with the exponent. From here up Pow takes over.
    /// </summary>
    private const int WholePowerLimit = 1000;

    protected override string TimesSign => " * ";

    protected override string DivisionSign => " / ";

    /// <summary>Whether a power, or the one under a reciprocal, is printed as a repeated product.</summary>
    public static bool IsSmallPower(Expr e) =>
        e.Op == Op.Power && Simplifier.IsSmallExponent(Math.Abs(e.Exponent.Value));

    protected override string? NameOf(Expr e)
    {
        if (locals.TryGetValue(e, out string? local))
            return local;
        if (e.Calls(Fn.Constant))
            return e.Args[0].Is(ScalarFunctions.LogSqrtTwoPi) ? "T.LogSqrtTwoPi" : "(T)" + Print(e.Args[0]);
        if (e.Op != Op.Symbol)
            return null;
        return e.IsFamilyConstant ? "(T)" + Identifiers.FieldFor(e.ConstantName) : e.Name;
    }

    protected override string FunctionName(string function) => "T." + function;

    protected override string PrintNumber(double value)
    {
        if (!spellsFractions || ExactConstants.FractionOf(Math.Abs(value)) is not var (numerator, denominator))
            return PrintDouble(value);

        // A double holds a fraction over a power of two, though perhaps not the one that rounding left.
        double signed = Math.Sign(value) * numerator;
        bool isBinary = ((long)denominator & ((long)denominator - 1)) == 0;
        return isBinary
            ? PrintDouble(signed / denominator)
            : $"T.Ratio({PrintDouble(signed)}, {PrintDouble(denominator)})";
    }

    private static string PrintDouble(double value)
    {
        if (double.IsNaN(value))
            return "double.NaN";
        if (double.IsInfinity(value))
            return value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";

        // The suffix keeps a large whole number from being read as an integer.
        string suffix = Math.Abs(value) > int.MaxValue ? "d" : "";
        return Expr.Format(value) + suffix;
    }

    protected override (string Text, Binding Binding) PrintPower(Expr power)
    {
        Expr exponent = power.Exponent;
        if (IsSmallPower(power))
        {
            string factor = Print(power.Base, Binding.Atom);
            return (string.Join(TimesSign, Enumerable.Repeat(factor, (int)exponent.Value)), Binding.Product);
        }
        if (exponent.Is(0.5))
            return (PrintCall("Sqrt", power.Base), Binding.Atom);
        if (exponent.IsInteger && exponent.Value < WholePowerLimit)
            return (PrintCall("WholePower", power.Args), Binding.Atom);
        return (PrintCall("Pow", power.Args), Binding.Atom);
    }
}
