namespace Linkfit.Symbolic;

/// <summary>Evaluates expressions, given the values of their symbols.</summary>
internal sealed class Interpreter
{
    /// <summary>A few times the rounding of one operation.</summary>
    private const double Jitter = 1e-15;

    /// <summary>
    /// A value is trusted if jitter moves it by less than this share: well inside any check's tolerance.
    /// </summary>
    private const double TrustedChange = 1e-7;

    /// <summary>One pattern of jitter could leave a value unmoved by chance.</summary>
    private const int JitterPatterns = 3;

    private readonly Dictionary<string, double> values = [];

    // While it is set, each operation's result is moved a little. The sines of its squares stand in for random numbers.
    private double? jitterCount;

    /// <summary>Whether the comparison of a branch holds.</summary>
    public static bool Holds(string branch, double a, double b) => branch == Fn.IfLess ? a < b : a == b;

    public Interpreter Set(string symbol, double value)
    {
        values[symbol] = value;
        return this;
    }

    /// <summary>Whether every constant of the family that an expression uses has been given a value.</summary>
    public bool KnowsConstantsOf(Expr e) => !e.Any(node => node.IsFamilyConstant && !values.ContainsKey(node.Name));

    /// <summary>
    /// Whether an expression's value is more than rounding. It is evaluated again with every step slightly disturbed,
    /// which a cancellation magnifies as it does the rounding.
    /// </summary>
    public bool KeepsDigits(Expr e)
    {
        double value = Evaluate(e);
        for (int seed = 0; seed < JitterPatterns; seed++)
        {
            jitterCount = seed * Math.E;
            double disturbed = Evaluate(e);
            jitterCount = null;
            if (!(Math.Abs(disturbed - value) <= TrustedChange * Math.Abs(value)))
                return false;
        }
        return true;
    }

    public double Evaluate(Expr e)
    {
        double value = EvaluateNode(e);
        if (jitterCount is not { } count || e.Args.Length == 0)
            return value;
        jitterCount = ++count;
        return value * (1 + Jitter * Math.Sin(count * count));
    }

    private double EvaluateNode(Expr e) =>
        e.Op switch
        {
            Op.Number => e.Value,
            Op.Symbol => values[e.Name],
            Op.Sum => Sum(e.Args),
            Op.Product => Product(e.Args),
            _ when e.IsBranch => Evaluate(e.Args[Holds(e.Name, Evaluate(e.Args[0]), Evaluate(e.Args[1])) ? 2 : 3]),
            _ when e.Args.Length == 1 => Apply(e.Name, Evaluate(e.Args[0])),
            _ => Apply(e.Name, Evaluate(e.Args[0]), Evaluate(e.Args[1])),
        };

    private double Sum(Expr[] terms)
    {
        double sum = Evaluate(terms[0]);
        for (int i = 1; i < terms.Length; i++)
            sum += Evaluate(terms[i]);
        return sum;
    }

    private double Product(Expr[] factors)
    {
        double product = Evaluate(factors[0]);
        for (int i = 1; i < factors.Length; i++)
            product *= Evaluate(factors[i]);
        return product;
    }

    private static double Apply(string function, double a, double b) =>
        function switch
        {
            "^" => Math.Pow(a, b),
            Fn.Polygamma => ScalarFunctions.Polygamma((int)a, b),
            Fn.PowerIntegral => b == 0 ? Math.Log(a) : Math.Pow(a, b) / b,
            Fn.Times => a == 0 ? 0 : a * b,
            _ => throw new ArgumentException($"Unknown function {function}.", nameof(function)),
        };

    private static double Apply(string function, double x) =>
        function switch
        {
            Fn.Exp => Math.Exp(x),
            Fn.Log => Math.Log(x),
            Fn.Abs => Math.Abs(x),
            Fn.Cbrt => x < 0 ? -Math.Pow(-x, 1.0 / 3) : Math.Pow(x, 1.0 / 3),
            Fn.Expm1 => ScalarFunctions.Expm1(x),
            Fn.Log1p => ScalarFunctions.Log1p(x),
            Fn.Log1mExp => Math.Log(-ScalarFunctions.Expm1(x)),
            Fn.Sin => Math.Sin(x),
            Fn.Cos => Math.Cos(x),
            Fn.Tan => Math.Tan(x),
            Fn.Asin => Math.Asin(x),
            Fn.Acos => Math.Acos(x),
            Fn.Atan => Math.Atan(x),
            Fn.Sinh => Math.Sinh(x),
            Fn.Cosh => Math.Cosh(x),
            Fn.Tanh => Math.Tanh(x),
            Fn.Asinh => ScalarFunctions.Asinh(x),
            Fn.Acosh => x < 1 ? double.NaN : ScalarFunctions.Asinh(Math.Sqrt(x - 1) * Math.Sqrt(x + 1)),
            Fn.Atanh => (ScalarFunctions.Log1p(x) - ScalarFunctions.Log1p(-x)) / 2,
            Fn.NormalQuantile => ScalarFunctions.NormalQuantile(x),
            Fn.Constant => x,
            Fn.Gamma => ScalarFunctions.Gamma(x),
            Fn.LogGamma => ScalarFunctions.LogGamma(x),
            Fn.NormalCdf => ScalarFunctions.NormalCdf(x),
            Fn.LogNormalCdf => ScalarFunctions.LogNormalCdf(x),
            _ => throw new ArgumentException($"Unknown function {function}.", nameof(function)),
        };
}
