namespace Linkfit.Symbolic;

/// <summary>Evaluates a family's formulas by their names in <see cref="Part"/>.</summary>
internal sealed class PartEvaluator(Dictionary<string, Expr> parts, Interpreter interpreter)
{
    /// <summary>Loose enough for the rounding of formulas that are evaluated without their stable forms.</summary>
    private const double RelativeTolerance = 1e-6;

    public Expr this[string part] => parts[part];

    /// <summary>Stands in for double.IsFinite, which .NET Standard 2.0 lacks.</summary>
    public static bool IsFinite(double x) => Math.Abs(x) <= double.MaxValue;

    public static bool IsClose(double actual, double expected) =>
        Math.Abs(actual - expected) <= RelativeTolerance * Math.Abs(expected);

    public bool Has(string part) => parts.ContainsKey(part);

    /// <summary>Whether the family has the part, and the values of the constants in it are known.</summary>
    public bool CanEvaluate(string part) =>
        parts.TryGetValue(part, out Expr? formula) && interpreter.KnowsConstantsOf(formula);

    /// <summary>Whether the family has the part, but the value of a constant in it is not known yet.</summary>
    public bool AwaitsConstants(string part) => Has(part) && !CanEvaluate(part);

    /// <summary>The value of a part that holds only constants, or another if it is absent or awaits one.</summary>
    public double ValueOr(string part, double otherwise) =>
        CanEvaluate(part) ? interpreter.Evaluate(parts[part]) : otherwise;

    /// <summary>The value of a part at θ, which the interpreter goes on holding.</summary>
    public double At(string part, double theta) => interpreter.Set(Sym.Theta, theta).Evaluate(parts[part]);

    /// <summary>Whether the value of a part at θ is more than rounding, so that a check may judge it.</summary>
    public bool KeepsDigitsAt(string part, double theta) => interpreter.Set(Sym.Theta, theta).KeepsDigits(parts[part]);

    /// <summary>The same for InverseG(G(θ)).</summary>
    public bool RoundTripKeepsDigitsAt(double theta) =>
        KeepsDigitsAt(Part.G, theta) && interpreter.Set(Sym.Eta, At(Part.G, theta)).KeepsDigits(parts[Part.InverseG]);

    public double InverseLinkAt(double eta) => interpreter.Set(Sym.Eta, eta).Evaluate(parts[Part.InverseG]);
}
