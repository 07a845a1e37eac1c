using Linkfit.Symbolic;

namespace Linkfit.CompilerServices;

/// <summary>What a declaration's metadata holds besides its formulas in η: its bounds, and any statistic.</summary>
internal sealed class DeclaredParts(string metadata, (string Name, double Value)[] constants)
{
    public Dictionary<string, Expr> Parts => field ??= Part.Read(metadata);

    /// <summary>An interpreter that knows the constants. It serves one thread.</summary>
    public Interpreter NewInterpreter()
    {
        var interpreter = new Interpreter();
        foreach ((string name, double value) in constants)
            interpreter.Set(Sym.ParameterMark + name, value);
        return interpreter;
    }

    public ResponseRange RangeOf(Support support) => ResponseRange.Of((SupportKind)support, NewEvaluator())!.Value;

    public (double Low, double High) ThetaBounds()
    {
        PartEvaluator parts = NewEvaluator();
        return (
            parts.ValueOr(Part.ThetaLow, double.NegativeInfinity),
            parts.ValueOr(Part.ThetaHigh, double.PositiveInfinity)
        );
    }

    /// <summary>T(y), as a function that serves one thread.</summary>
    public Func<double, double> NewStatistic()
    {
        Interpreter interpreter = NewInterpreter();
        Expr statistic = Parts[Part.Statistic];
        return y => interpreter.Set(Sym.Y, y).Evaluate(statistic);
    }

    /// <summary>A name with any constants, as in "tweedie(power = 1.5)".</summary>
    public string Describe(string name)
    {
        IEnumerable<string> settings = constants.Select(constant =>
            Message.Text($"{constant.Name} = {constant.Value:G6}")
        );
        return constants.Length == 0 ? name : $"{name}({string.Join(", ", settings)})";
    }

    public void RequireFiniteConstants(string name)
    {
        foreach ((string constant, double value) in constants)
        {
            if (!double.IsFinite(value))
                throw Error.Family($"The {constant} of the {name} family is {value}. It must be a finite number.");
        }
    }

    private PartEvaluator NewEvaluator() => new(Parts, NewInterpreter());
}
