namespace Linkfit.Compiling;

/// <summary>
/// Builds steps, and leaves out what plainly changes nothing. A product with 0 is kept, since it passes NaN on.
/// </summary>
internal static class Steps
{
    public static readonly Step True = new Constant(StepType.Truth, 1);
    public static readonly Step False = new Constant(StepType.Truth, 0);
    public static readonly Step NoCode = Code(Step.NoCode);

    public static Step Code(int code) => new Constant(StepType.Code, code);

    public static Step Sum(IEnumerable<Step> terms) => Join(Operator.Sum, terms, neutral: 0);

    public static Step Product(IEnumerable<Step> factors) => Join(Operator.Product, factors, neutral: 1);

    public static Step Less(Step a, Step b) => new Operation(StepType.Truth, Operator.Less, a, b);

    public static Step LessOrEqual(Step a, Step b) => new Operation(StepType.Truth, Operator.LessOrEqual, a, b);

    public static Step Equal(Step a, Step b) => new Operation(StepType.Truth, Operator.Equal, a, b);

    public static Step IsFinite(Step x) =>
        x is Constant known ? Truth(double.IsFinite(known.Value)) : new Operation(StepType.Truth, Operator.IsFinite, x);

    public static Step IsNoCode(Step code) =>
        code is Constant known ? Truth(known.Value < 0) : new Operation(StepType.Truth, Operator.IsNoCode, code);

    public static Step All(params IEnumerable<Step> truths) => Logical(Operator.And, truths, settling: False);

    public static Step Any(params IEnumerable<Step> truths) => Logical(Operator.Or, truths, settling: True);

    public static Step Not(Step truth) =>
        truth switch
        {
            Constant known => Truth(known.Value == 0),
            Operation { Operator: Operator.Not } negated => negated.Operands[0],
            _ => new Operation(StepType.Truth, Operator.Not, truth),
        };

    public static Step If(Step truth, Step then, Step otherwise)
    {
        if (truth is Constant known)
            return known.Value != 0 ? then : otherwise;
        return then == otherwise ? then : new Operation(then.Type, Operator.Choice, truth, then, otherwise);
    }

    /// <summary>A number, unless a condition holds under which there is none.</summary>
    public static Step Unless(Step truth, Step number) => If(truth, double.NaN, number);

    public static Step Call(string function, params Step[] operands) => new MathCall(function, operands);

    public static Step Abs(Step x) => Call(nameof(Math.Abs), x);

    public static Step Exp(Step x) => Call(nameof(Math.Exp), x);

    public static Step Log(Step x) => Call(nameof(Math.Log), x);

    public static Step Sqrt(Step x) => Call(nameof(Math.Sqrt), x);

    public static Step Max(Step a, Step b) => Call(nameof(Math.Max), a, b);

    /// <summary>eˣ, where only its reciprocal or its negative exponential matters once it is huge.</summary>
    public static Step CappedExp(Step x) => new MathCall(nameof(Math.Exp), x) { MayBeCapped = true };

    /// <summary>The code that a table has at another.</summary>
    public static Step Recoded(int[] table, Step code) =>
        code switch
        {
            _ when table.SequenceEqual(Enumerable.Range(0, table.Length)) => code,
            Constant known => Code(ScoringFunctions.CodeAt(table, (int)known.Value)),
            Recode inner => new Recode(
                Array.ConvertAll(inner.Table, k => ScoringFunctions.CodeAt(table, k)),
                inner.Operands[0]
            ),
            _ => new Recode(table, code),
        };

    /// <summary>The number that a table has at a code.</summary>
    public static Step LookedUp(double[] table, Step code) =>
        code is Recode inner
            ? new Lookup(Array.ConvertAll(inner.Table, k => ScoringFunctions.NumberAt(table, k)), inner.Operands[0])
            : new Lookup(table, code);

    private static Step Truth(bool holds) => holds ? True : False;

    private static Step Logical(Operator op, IEnumerable<Step> truths, Step settling)
    {
        Step[] open = [.. truths.SelectMany(Flattened).Where(truth => truth != Not(settling)).Distinct()];
        if (open.Contains(settling))
            return settling;
        return open.Length > 1 ? new Operation(StepType.Truth, op, open) : open.SingleOrDefault() ?? Not(settling);

        Step[] Flattened(Step truth) => truth is Operation inner && inner.Operator == op ? inner.Operands : [truth];
    }

    private static Step Join(Operator op, IEnumerable<Step> operands, double neutral)
    {
        Step[] kept = [.. operands.Where(operand => operand is not Constant known || known.Value != neutral)];
        return kept.Length > 1 ? new Operation(StepType.Number, op, kept) : kept.SingleOrDefault() ?? neutral;
    }
}
