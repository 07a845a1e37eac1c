using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Linkfit.Generators.Parsing;

/// <summary>Builds the expression that is one value where a condition holds, and another elsewhere.</summary>
internal delegate Expr Choice(Expr then, Expr otherwise);

/// <summary>Reads comparisons and patterns, and what joins them.</summary>
/// <param name="readCompared">Reads a number that is compared.</param>
/// <param name="refuse">Gives the error for anything else.</param>
internal sealed class ConditionReader(Func<IOperation, Expr> readCompared, Func<IOperation, ReadingException> refuse)
{
    public Choice Read(IOperation condition) =>
        condition switch
        {
            { ConstantValue: { HasValue: true, Value: bool holds } } => (then, otherwise) => holds ? then : otherwise,
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } not => Not(Read(not.Operand)),
            IBinaryOperation both when IsAnd(both.OperatorKind) => And(Read(both.LeftOperand), Read(both.RightOperand)),
            IBinaryOperation either when IsOr(either.OperatorKind) => Or(
                Read(either.LeftOperand),
                Read(either.RightOperand)
            ),
            IBinaryOperation binary => Compare(
                binary,
                binary.OperatorKind,
                readCompared(binary.LeftOperand),
                readCompared(binary.RightOperand)
            ),
            IIsPatternOperation test => Match(readCompared(test.Value), test.Pattern),
            _ => throw refuse(condition),
        };

    public Choice Match(Expr value, IPatternOperation pattern) =>
        pattern switch
        {
            IDiscardPatternOperation => (then, _) => then,
            IConstantPatternOperation constant => Compare(
                pattern,
                BinaryOperatorKind.Equals,
                value,
                readCompared(constant.Value)
            ),
            IRelationalPatternOperation relation => Compare(
                pattern,
                relation.OperatorKind,
                value,
                readCompared(relation.Value)
            ),
            INegatedPatternOperation not => Not(Match(value, not.Pattern)),
            IBinaryPatternOperation both when IsAnd(both.OperatorKind) => And(
                Match(value, both.LeftPattern),
                Match(value, both.RightPattern)
            ),
            IBinaryPatternOperation either => Or(Match(value, either.LeftPattern), Match(value, either.RightPattern)),
            _ => throw refuse(pattern),
        };

    public static Choice And(Choice first, Choice second) =>
        (then, otherwise) => first(second(then, otherwise), otherwise);

    private static Choice Or(Choice first, Choice second) => (then, otherwise) => first(then, second(then, otherwise));

    private static Choice Not(Choice choice) => (then, otherwise) => choice(otherwise, then);

    private static bool IsAnd(BinaryOperatorKind kind) =>
        kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.And;

    private static bool IsOr(BinaryOperatorKind kind) =>
        kind is BinaryOperatorKind.ConditionalOr or BinaryOperatorKind.Or;

    private static Choice Less(Expr a, Expr b) => (then, otherwise) => Expr.Node(Fn.IfLess, a, b, then, otherwise);

    private static Choice Equal(Expr a, Expr b) => (then, otherwise) => Expr.Node(Fn.IfEqual, a, b, then, otherwise);

    private Choice Compare(IOperation comparison, BinaryOperatorKind kind, Expr a, Expr b) =>
        kind switch
        {
            BinaryOperatorKind.Equals => Equal(a, b),
            BinaryOperatorKind.NotEquals => Not(Equal(a, b)),
            BinaryOperatorKind.LessThan => Less(a, b),
            BinaryOperatorKind.GreaterThan => Less(b, a),
            BinaryOperatorKind.LessThanOrEqual => Not(Less(b, a)),
            BinaryOperatorKind.GreaterThanOrEqual => Not(Less(a, b)),
            _ => throw refuse(comparison),
        };
}
