// The files under Compiling, but for those in Tracing, are compiled into the generator too.
namespace Linkfit.Compiling;

/// <summary>What a <see cref="Step"/> gives.</summary>
internal enum StepType
{
    /// <summary>A double, which is NaN where a value is missing.</summary>
    Number,

    Truth,

    /// <summary>A place in a list, which is <see cref="Step.NoCode"/> for none.</summary>
    Code,
}

/// <summary>The operators of an <see cref="Operation"/>. A comparison with NaN is false.</summary>
internal enum Operator
{
    Sum,
    Product,
    Quotient,
    Negation,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,
    IsFinite,
    IsNoCode,

    /// <summary>The second operand if the first is true, and otherwise the third.</summary>
    Choice,
}

/// <summary>
/// One operation in the scoring of a record. No step throws, and a step that several others use is one object.
/// </summary>
internal abstract class Step(StepType type, params Step[] operands)
{
    public const int NoCode = -1;

    public StepType Type => type;

    public Step[] Operands => operands;

    /// <summary>How often each step is used, as one of some results or as an operand on the way to them.</summary>
    public static Dictionary<Step, int> CountUses(IEnumerable<Step> results)
    {
        Dictionary<Step, int> uses = [];
        var pending = new Stack<Step>(results);
        while (pending.Count > 0)
        {
            Step step = pending.Pop();
            uses[step] = uses.GetValueOrDefault(step) + 1;
            if (uses[step] == 1)
                Array.ForEach(step.Operands, pending.Push);
        }
        return uses;
    }

    public static implicit operator Step(double value) => new Constant(StepType.Number, value);

    public static Step operator +(Step a, Step b) => Steps.Sum([a, b]);

    public static Step operator -(Step a, Step b) => Steps.Sum([a, -b]);

    public static Step operator *(Step a, Step b) => Steps.Product([a, b]);

    public static Step operator /(Step a, Step b) => new Operation(StepType.Number, Operator.Quotient, a, b);

    public static Step operator -(Step x) =>
        x is Constant known ? -known.Value : new Operation(StepType.Number, Operator.Negation, x);
}

/// <summary>A number, a code, or a truth as 1 or 0.</summary>
internal sealed class Constant(StepType type, double value) : Step(type)
{
    public double Value => value;
}

internal sealed class Operation(StepType type, Operator op, params Step[] operands) : Step(type, operands)
{
    public Operator Operator => op;
}

/// <summary>A function of <see cref="Math"/>, by its name.</summary>
internal sealed class MathCall(string function, params Step[] operands) : Step(StepType.Number, operands)
{
    public string Function => function;

    /// <summary>Whether the result may as well be huge as infinite, for an engine that refuses to overflow.</summary>
    public bool MayBeCapped { get; init; }
}

/// <summary>An input as a number: 1 or 0 for a boolean, and days since 1970 for a date.</summary>
internal sealed class InputNumber(Input input) : Step(StepType.Number)
{
    public Input Input => input;
}

/// <summary>Whether an input is null or NaN.</summary>
internal sealed class IsAbsent(Input input) : Step(StepType.Truth)
{
    public Input Input => input;
}

/// <summary>Whether two inputs are the same text.</summary>
internal sealed class SameText(Input left, Input right) : Step(StepType.Truth)
{
    public Input Left => left;

    public Input Right => right;
}

/// <summary>The code of an input's text.</summary>
internal sealed class TextLevel(Input input, Dictionary<string, int> codes) : Step(StepType.Code)
{
    public Input Input => input;

    public Dictionary<string, int> Codes => codes;
}

/// <summary>The place of a number among some rising keys, which it matches to 15 digits.</summary>
internal sealed class NumberLevel(double[] keys, Step number) : Step(StepType.Code, number)
{
    public double[] Keys => keys;
}

/// <summary>How many of some rising edges a number has reached. NaN has no code.</summary>
internal sealed class Band(double[] edges, Step number) : Step(StepType.Code, number)
{
    public double[] Edges => edges;
}

/// <summary>One code for two, with the first changing fastest.</summary>
internal sealed class Cell(Step first, Step second, int firstCount) : Step(StepType.Code, first, second)
{
    public int FirstCount => firstCount;
}

/// <summary>The code that a table has at another.</summary>
internal sealed class Recode(int[] table, Step code) : Step(StepType.Code, code)
{
    public int[] Table => table;
}

/// <summary>The number that a table has at a code, or NaN for no code.</summary>
internal sealed class Lookup(double[] table, Step code) : Step(StepType.Number, code)
{
    public double[] Table => table;
}

/// <summary>A mean that has no formula in the linear predictors, so that only the library can compute it.</summary>
internal sealed class MeanByLibrary(params Step[] etas) : Step(StepType.Number, etas);
