namespace Linkfit.Symbolic;

/// <summary>The functions that an expression can call. All but Constant are members of ILanes by name.</summary>
internal static class Fn
{
    public const string Exp = "Exp";
    public const string Log = "Log";
    public const string Abs = "Abs";
    public const string Cbrt = "Cbrt";

    public const string Sin = "Sin";
    public const string Cos = "Cos";
    public const string Tan = "Tan";
    public const string Asin = "Asin";
    public const string Acos = "Acos";
    public const string Atan = "Atan";
    public const string Sinh = "Sinh";
    public const string Cosh = "Cosh";
    public const string Tanh = "Tanh";
    public const string Asinh = "Asinh";
    public const string Acosh = "Acosh";
    public const string Atanh = "Atanh";

    public const string Gamma = "Gamma";
    public const string LogGamma = "LogGamma";
    public const string NormalCdf = "NormalCdf";
    public const string LogNormalCdf = "LogNormalCdf";
    public const string NormalQuantile = "NormalQuantile";

    /// <summary>IfLess(a, b, then, otherwise) is a &lt; b ? then : otherwise.</summary>
    public const string IfLess = "IfLess";

    /// <summary>IfEqual(a, b, then, otherwise) is a == b ? then : otherwise.</summary>
    public const string IfEqual = "IfEqual";

    /// <summary>Expm1(x) is exp(x) − 1.</summary>
    public const string Expm1 = "Expm1";

    /// <summary>Log1p(x) is log(1 + x).</summary>
    public const string Log1p = "Log1p";

    /// <summary>Log1mExp(x) is log(1 − exp(x)).</summary>
    public const string Log1mExp = "Log1mExp";

    /// <summary>Polygamma(order, x).</summary>
    public const string Polygamma = "Polygamma";

    /// <summary>
    /// GammaRise(order, x, gap) is Polygamma(order, x + gap) − Polygamma(order, x), where order −1 stands for LogGamma.
    /// </summary>
    public const string GammaRise = "GammaRise";

    /// <summary>PowerIntegral(x, k) is x^k / k, or log x when k is 0.</summary>
    public const string PowerIntegral = "PowerIntegral";

    /// <summary>Quotient(a, k, limit) is a / k, or the limit when k is 0. It occurs only in emitted code.</summary>
    public const string Quotient = "Quotient";

    /// <summary>Times(a, b) is a·b, and 0 when a is 0 even if b is infinite.</summary>
    public const string Times = "Times";

    /// <summary>Constant(x) is the number x, held so that the algebra does not round it into other numbers.</summary>
    public const string Constant = "Constant";
}
