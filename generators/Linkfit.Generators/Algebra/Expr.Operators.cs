using Linkfit.Generators.Algebra;

namespace Linkfit.Symbolic;

/// <summary>Arithmetic that simplifies as it builds, so that derivations read as mathematics.</summary>
internal sealed partial class Expr
{
    public IReadOnlyList<Expr> Terms => Op == Op.Sum ? Args : [this];

    public IReadOnlyList<Expr> Factors => Op == Op.Product ? Args : [this];

    public Expr Base => Op == Op.Power ? Args[0] : this;

    public Expr Exponent => Op == Op.Power ? Args[1] : 1;

    /// <summary>The numeric factor of a term.</summary>
    public double Coefficient => Factors[0].Op == Op.Number ? Factors[0].Value : 1;

    public bool IsInteger => Op == Op.Number && Value == Math.Round(Value);

    public bool Calls(string function) => Op == Op.Call && Name == function;

    public static implicit operator Expr(double value) => Number(value);

    public static Expr operator +(Expr a, Expr b) => Simplifier.Sum([a, b]);

    public static Expr operator -(Expr a, Expr b) => Simplifier.Sum([a, -b]);

    public static Expr operator -(Expr a) => Simplifier.Product([-1, a]);

    public static Expr operator *(Expr a, Expr b) => Simplifier.Product([a, b]);

    public static Expr operator /(Expr a, Expr b) => Simplifier.Product([a, Simplifier.Power(b, -1)]);
}
