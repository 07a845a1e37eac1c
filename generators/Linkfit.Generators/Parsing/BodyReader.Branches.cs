using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Linkfit.Generators.Parsing;

// Both sides of a branch are computed and one is chosen, as vector code must.
internal sealed partial class BodyReader
{
    private ConditionReader Conditions => field ??= new(ReadCompared, Refuse);

    private Expr ReadConditional(IConditionalOperation conditional, IOperation whenFalse) =>
        Conditions.Read(conditional.Condition)(ReadValue(conditional.WhenTrue), ReadValue(whenFalse));

    // Each side goes on with the statements after the if, and with the locals as that side left them.
    private Expr ReadIf(IConditionalOperation statement, IOperation[] following)
    {
        Choice choose = Conditions.Read(statement.Condition);
        KeyValuePair<ISymbol, Expr>[] before = [.. variables];
        Expr then = ReadStatements([statement.WhenTrue, .. following]);
        foreach (KeyValuePair<ISymbol, Expr> variable in before)
            variables[variable.Key] = variable.Value;
        return choose(then, ReadStatements(statement.WhenFalse is { } other ? [other, .. following] : following));
    }

    private Expr ReadSwitch(ISwitchExpressionOperation selection)
    {
        Expr value = ReadCompared(selection.Value);
        Expr result = double.NaN;
        foreach (ISwitchExpressionArmOperation arm in selection.Arms.Reverse())
        {
            Choice choose = Conditions.Match(value, arm.Pattern);
            if (arm.Guard is { } guard)
                choose = ConditionReader.And(choose, Conditions.Read(guard));
            result = choose(ReadValue(arm.Value), result);
        }
        return result;
    }

    private Expr ReadCompared(IOperation operand) => Compared(ReadValue(operand), operand);

    // A branch on a parameter would put a kink or a jump in the likelihood.
    private Expr Compared(Expr value, IOperation source)
    {
        if (!value.Any(node => node.Op == Op.Symbol && Differentiated.Contains(node.Name)))
            return value;
        string message =
            $"'{Quote(source)}' depends on a parameter, so a branch on it cannot be differentiated. "
            + "Branch only on y or on constants.";
        throw new ReadingException(Rules.NotAllowed, source.Syntax.GetLocation(), message);
    }
}
