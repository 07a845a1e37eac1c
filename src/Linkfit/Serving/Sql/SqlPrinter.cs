using Linkfit.Compiling;
using static Linkfit.Serving.SqlText;

namespace Linkfit.Serving;

/// <summary>Writes steps as SQL that DuckDB and PostgreSQL both read. NULL stands for NaN.</summary>
internal sealed class SqlPrinter
{
    /// <summary>
    /// PostgreSQL stops a query where a result underflows or overflows. e to this power leaves room for later products.
    /// </summary>
    private const double GreatestExponent = 600;

    private const double SecondsInDay = 86_400;

    /// <summary>DuckDB refuses an expression that is 1,000 deep, so a long chain is bracketed in groups of this size.</summary>
    private const int MostOperandsInGroup = 64;

    private readonly SqlCases cases;

    public SqlPrinter() => cases = new(Print);

    /// <summary>The steps that have become columns.</summary>
    public Dictionary<Step, string> Names { get; } = [];

    public static string TextOf(Input input) => $"CAST({Name(input.Name)} AS TEXT)";

    /// <summary>An input as the model saw it. A REAL would print as 1.1, although its double is another number.</summary>
    public static string QuotedValueOf(Input input) =>
        input.Kind == ColumnKind.Number ? $"CAST({NumberOf(input)} AS TEXT)" : TextOf(input);

    /// <summary>A number or a truth, in a form that needs no brackets round it.</summary>
    public string Print(Step step) => SqlCases.Limited(Names.GetValueOrDefault(step) ?? Format(step));

    private static string NumberOf(Input input) =>
        input.Kind switch
        {
            ColumnKind.Boolean => AsDouble($"CAST({Name(input.Name)} AS INTEGER)"),
            ColumnKind.Date => $"({AsDouble($"EXTRACT(EPOCH FROM {Name(input.Name)})")} / {Number(SecondsInDay)})",
            _ => AsDouble(Name(input.Name)),
        };

    private static string Chain(string separator, string[] operands) =>
        operands.Length <= MostOperandsInGroup
            ? $"({string.Join(separator, operands)})"
            : Chain(separator, [.. operands.Chunk(MostOperandsInGroup).Select(group => Chain(separator, group))]);

    private static string Format(MathCall call, string[] x) =>
        call.Function switch
        {
            nameof(Math.Exp) when call.MayBeCapped =>
                $"EXP(LEAST(GREATEST({x[0]}, {Number(-GreatestExponent)}), {Number(GreatestExponent)}))",
            nameof(Math.Exp) => $"EXP(GREATEST({x[0]}, {Number(-GreatestExponent)}))",
            nameof(Math.Log) => $"LN({x[0]})",
            nameof(Math.Log2) => Log2(x[0]),
            nameof(Math.Min) => $"LEAST({x[0]}, {x[1]})",
            nameof(Math.Max) => $"GREATEST({x[0]}, {x[1]})",
            nameof(Math.Pow) => $"POWER({x[0]}, {x[1]})",
            _ => $"{call.Function.ToUpperInvariant()}({x[0]})",
        };

    // PostgreSQL has none for doubles. That of a power of 2 must be exact, since it may be rounded up or down.
    private static string Log2(string x)
    {
        string ratio = $"LN({x}) / {Number(Math.Log(2))}";
        return $"CASE WHEN POWER(2, ROUND({ratio})) = {x} THEN ROUND({ratio}) ELSE {ratio} END";
    }

    private string Format(Step step) =>
        step switch
        {
            Constant { Type: StepType.Truth } truth => truth.Value != 0 ? "TRUE" : "FALSE",
            Constant number => Number(number.Value),
            InputNumber read => NumberOf(read.Input),
            IsAbsent { Input: { Kind: ColumnKind.Number } input } => $"(NULLIF({NumberOf(input)}, 'NaN') IS NULL)",
            IsAbsent absent => $"({Name(absent.Input.Name)} IS NULL)",
            SameText same => $"({TextOf(same.Left)} = {TextOf(same.Right)})",
            Lookup lookup => AsDouble(
                cases.Of(lookup.Operands[0], code => NumberOrNull(ScoringFunctions.NumberAt(lookup.Table, code)))
            ),
            MathCall call => Format(call, Array.ConvertAll(call.Operands, Print)),
            Operation { Operator: Operator.IsNoCode } test => cases.IsNoCode(test.Operands[0]),
            _ => Format((Operation)step, Array.ConvertAll(step.Operands, Print)),
        };

    private static string NumberOrNull(double value) => double.IsNaN(value) ? "NULL" : Number(value);

    private static string Format(Operation operation, string[] x) =>
        operation.Operator switch
        {
            Operator.Sum => Chain(x.Sum(term => term.Length) > SqlCases.LineLength ? "\n    + " : " + ", x),
            Operator.Product => Chain(" * ", x),
            Operator.Quotient => Chain(" / ", x),
            Operator.Negation => $"(-{x[0]})",
            Operator.Less => Chain(" < ", x),
            Operator.LessOrEqual => Chain(" <= ", x),
            Operator.Equal => Chain(" = ", x),
            Operator.And => Chain(" AND ", x),
            Operator.Or => Chain(" OR ", x),
            Operator.Not => $"(NOT {x[0]})",

            // Both engines take NaN to be above infinity.
            Operator.IsFinite => $"(ABS({x[0]}) < {Number(double.PositiveInfinity)})",
            _ => $"CASE WHEN {x[0]} THEN {x[1]} ELSE {x[2]} END",
        };
}
