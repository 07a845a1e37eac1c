using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Linkfit.CompilerServices;
using Linkfit.Compiling;
using static System.Linq.Expressions.Expression;

namespace Linkfit.Serving;

/// <summary>Builds steps as LINQ expressions within one block. A step that is used twice becomes a variable.</summary>
/// <param name="members">The record.</param>
/// <param name="library">Gives a mean that has no formula.</param>
/// <param name="frozenCodes">The tables of levels so far, which all the functions of a scorer share.</param>
/// <param name="results">All the steps that will be asked for.</param>
[RequiresUnreferencedCode(Scorers.NeedsReflection)]
[RequiresDynamicCode(Scorers.NeedsReflection)]
internal sealed class ExpressionBuilder(
    RecordMembers members,
    LibraryMean? library,
    ConcurrentDictionary<TextLevel, FrozenDictionary<string, int>> frozenCodes,
    IEnumerable<Step> results
)
{
    /// <summary>A longer chain is built a statement to each operand, so that it never nests too deeply.</summary>
    private const int MostOperandsInLine = 4;

    private readonly Dictionary<Step, int> uses = Step.CountUses(results);
    private readonly Dictionary<Step, ParameterExpression> variables = [];

    /// <summary>The statements so far, to which the caller adds its own.</summary>
    public List<Expression> Statements { get; } = [];

    public BlockExpression ToBlock() => Block(variables.Values, Statements);

    /// <summary>An expression for a step, after any assignments that it needs.</summary>
    public Expression Build(Step step)
    {
        if (variables.TryGetValue(step, out ParameterExpression? variable))
            return variable;
        if (step is Operation { Operands.Length: > MostOperandsInLine } chain)
            return Accumulate(chain);

        Expression value = Apply(step, Array.ConvertAll(step.Operands, Build));
        return step is Compiling.Constant || uses[step] == 1 ? value : Declare(step, value);
    }

    private static MethodCallExpression Invoke(Delegate function, params Expression[] arguments) =>
        Call(function.Method, arguments);

    private static int CodeOf(FrozenDictionary<string, int> codes, string? text) =>
        text is not null && codes.TryGetValue(text, out int code) ? code : Step.NoCode;

    private static Expression Apply(Operator op, params Expression[] x) =>
        op switch
        {
            Operator.Sum => x.Aggregate(Add),
            Operator.Product => x.Aggregate(Multiply),
            Operator.Quotient => Divide(x[0], x[1]),
            Operator.Negation => Negate(x[0]),
            Operator.Less => LessThan(x[0], x[1]),
            Operator.LessOrEqual => LessThanOrEqual(x[0], x[1]),
            Operator.Equal => Equal(x[0], x[1]),
            Operator.And => x.Aggregate(AndAlso),
            Operator.Or => x.Aggregate(OrElse),
            Operator.Not => Not(x[0]),
            Operator.IsFinite => Invoke(double.IsFinite, x),
            Operator.IsNoCode => LessThan(x[0], Constant(0)),
            _ => Condition(x[0], x[1], x[2]),
        };

    private Expression Apply(Step step, Expression[] x) =>
        step switch
        {
            Compiling.Constant { Type: StepType.Truth } truth => Constant(truth.Value != 0),
            Compiling.Constant { Type: StepType.Code } code => Constant((int)code.Value),
            Compiling.Constant number => Constant(number.Value),
            Operation operation => Apply(operation.Operator, x),
            MathCall call => Call(MathMethods.Of(call), x),
            InputNumber read => members[read.Input].Value,
            IsAbsent { Input.Kind: ColumnKind.Text } text => ReferenceEqual(members[text.Input].Value, Constant(null)),
            IsAbsent number => Invoke(double.IsNaN, members[number.Input].Value),
            SameText same => Equal(members[same.Left].Value, members[same.Right].Value),
            TextLevel level => Invoke(
                CodeOf,
                Constant(FrozenCodesOf(level), typeof(FrozenDictionary<string, int>)),
                members[level.Input].Value
            ),
            NumberLevel level => Invoke(ScoringFunctions.PlaceOf, Constant(level.Keys), x[0]),
            Band band => Invoke(ScoringFunctions.BandOf, Constant(band.Edges), x[0]),
            Cell cell => Invoke(ScoringFunctions.CellOf, x[0], x[1], Constant(cell.FirstCount)),
            Recode recode => Invoke(ScoringFunctions.CodeAt, Constant(recode.Table), x[0]),
            Compiling.Lookup lookup => Invoke(ScoringFunctions.NumberAt, Constant(lookup.Table), x[0]),
            _ => Call(
                Constant(library),
                nameof(LibraryMean.At),
                typeArguments: null,
                x is [var eta] ? eta : NewArrayInit(typeof(double), x)
            ),
        };

    private FrozenDictionary<string, int> FrozenCodesOf(TextLevel level) =>
        frozenCodes.GetOrAdd(level, own => own.Codes.ToFrozenDictionary(StringComparer.Ordinal));

    private ParameterExpression Declare(Step step, Expression value)
    {
        ParameterExpression variable = variables[step] = Variable(value.Type);
        Statements.Add(Assign(variable, value));
        return variable;
    }

    private ParameterExpression Accumulate(Operation chain)
    {
        ParameterExpression total = Declare(chain, Build(chain.Operands[0]));
        foreach (Step operand in chain.Operands.Skip(1))
            Statements.Add(Assign(total, Apply(chain.Operator, total, Build(operand))));
        return total;
    }
}
