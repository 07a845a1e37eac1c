namespace Linkfit.Compiling;

/// <summary>What the methods of one scoring class share.</summary>
/// <param name="Data">Its private members.</param>
/// <param name="Parameters">The name of each input, as code must write it.</param>
internal sealed record ClassContext(ClassData Data, Dictionary<Input, string> Parameters);

/// <summary>Writes steps as C# within one method. A step that is used twice becomes a local.</summary>
/// <param name="writer">Takes the declarations of locals.</param>
/// <param name="context">The class.</param>
/// <param name="names">The names in the method.</param>
/// <param name="results">All the steps that will be asked for.</param>
/// <param name="predictors">Those to be called eta.</param>
internal sealed class StatementWriter(
    SourceWriter writer,
    ClassContext context,
    NameScope names,
    IEnumerable<Step> results,
    Step[] predictors
)
{
    /// <summary>A longer chain is written a statement to each operand, which reads better and never nests too deeply.</summary>
    private const int MostOperandsInLine = 4;

    private readonly Dictionary<Step, int> uses = Step.CountUses(results);
    private readonly Dictionary<Step, string> locals = [];

    private ClassData Data => context.Data;

    /// <summary>An expression for a step, after any declarations that it needs.</summary>
    public string Code(Step step)
    {
        if (locals.TryGetValue(step, out string? local))
            return local;
        if (step is Operation { Operands.Length: > MostOperandsInLine } chain)
            return Accumulate(chain);

        string code = Format(step);
        bool isTrivial = step is Constant or InputNumber { Input: { Kind: ColumnKind.Number, MayBeMissing: false } };
        return isTrivial || uses[step] == 1 ? code : Declare(step, code);
    }

    private static string SignOf(Operator op) =>
        op switch
        {
            Operator.Sum => "+",
            Operator.Product => "*",
            Operator.Quotient => "/",
            Operator.Less => "<",
            Operator.LessOrEqual => "<=",
            Operator.Equal => "==",
            Operator.And => "&&",
            _ => "||",
        };

    // The higher binds the tighter.
    private static int RankOf(Step step) =>
        step switch
        {
            Operation { Operator: Operator.Choice }
            or InputNumber { Input: not { Kind: ColumnKind.Number, MayBeMissing: false } } => 0,
            Operation { Operator: Operator.And or Operator.Or } => 1,
            Operation { Operator: Operator.Less or Operator.LessOrEqual or Operator.Equal or Operator.IsNoCode } => 2,
            IsAbsent { Input: not { Kind: ColumnKind.Number } } or SameText => 2,
            Operation { Operator: Operator.Sum } => 3,
            Operation { Operator: Operator.Product or Operator.Quotient } => 4,
            Operation { Operator: Operator.Negation or Operator.Not } or Constant { Value: < 0 } => 5,
            _ => 6,
        };

    private string Declare(Step step, string code)
    {
        (string type, string stem) = step.Type switch
        {
            StepType.Truth => ("bool", "holds"),
            StepType.Code => ("int", "code"),
            _ => ("double", predictors.Contains(step) ? "eta" : "x"),
        };
        string name = stem == "eta" && predictors.Length == 1 ? names.Take(stem) : names.TakeNumbered(stem);
        writer.Lines($"{type} {name} = {code};");
        return locals[step] = name;
    }

    private string Accumulate(Operation chain)
    {
        string name = Declare(chain, Code(chain.Operands[0]));
        foreach (Step operand in chain.Operands.Skip(1))
            writer.Lines($"{name} {SignOf(chain.Operator)[0]}= {Code(operand)};");
        return name;
    }

    // In brackets unless it binds more tightly than what it is an operand of.
    private string Within(Step parent, Step operand)
    {
        string code = Code(operand);
        return locals.ContainsKey(operand) || RankOf(operand) > RankOf(parent) ? code : $"({code})";
    }

    private string Format(Step step) =>
        step switch
        {
            Constant { Type: StepType.Truth } truth => truth.Value != 0 ? "true" : "false",
            Constant { Type: StepType.Code } code => CSharpText.Whole((int)code.Value),
            Constant number => CSharpText.Number(number.Value),
            Operation operation => Format(operation),
            MathCall call => $"{SystemTypes.Math}.{call.Function}({Arguments(call)})",
            InputNumber read => NumberOf(read.Input),
            IsAbsent absent => AbsenceOf(absent.Input),
            SameText same => $"{context.Parameters[same.Left]} == {context.Parameters[same.Right]}",
            TextLevel level => $"{Data.LevelMethod(level)}({context.Parameters[level.Input]})",
            NumberLevel level => Data.Call(nameof(ScoringFunctions.PlaceOf), Data.Table(level.Keys), Arguments(level)),
            Band band => Data.Call(nameof(ScoringFunctions.BandOf), Data.Table(band.Edges), Arguments(band)),
            Cell cell => Data.Call(nameof(ScoringFunctions.CellOf), Arguments(cell), CSharpText.Whole(cell.FirstCount)),
            Recode recode => Data.Call(nameof(ScoringFunctions.CodeAt), Data.Table(recode.Table), Arguments(recode)),
            Lookup lookup => Data.Call(nameof(ScoringFunctions.NumberAt), Data.Table(lookup.Table), Arguments(lookup)),
            _ => $"{ScoringClass.Library}.Mean.At({Arguments(step)})",
        };

    private string Format(Operation operation)
    {
        if (operation.Operator == Operator.IsFinite)
            return $"double.IsFinite({Arguments(operation)})";

        string[] operands = Array.ConvertAll(operation.Operands, operand => Within(operation, operand));
        return operation.Operator switch
        {
            Operator.Negation => "-" + operands[0],
            Operator.Not => "!" + operands[0],
            Operator.IsNoCode => operands[0] + " < 0",
            Operator.Choice => $"{operands[0]} ? {operands[1]} : {operands[2]}",
            _ => string.Join($" {SignOf(operation.Operator)} ", operands),
        };
    }

    private string Arguments(Step step) => string.Join(", ", step.Operands.Select(Code));

    private string NumberOf(Input input)
    {
        string name = context.Parameters[input];
        string value = input.MayBeMissing ? name + ".Value" : name;
        string number = input.Kind switch
        {
            ColumnKind.Boolean => $"{value} ? 1.0 : 0.0",
            ColumnKind.Date => Data.Call(nameof(ScoringFunctions.DaysOf), value),
            _ => value,
        };
        return input.MayBeMissing ? $"{name} is null ? double.NaN : {number}" : number;
    }

    private string AbsenceOf(Input input)
    {
        if (input.Kind == ColumnKind.Number)
            return $"double.IsNaN({NumberOf(input)})";
        return input.Kind == ColumnKind.Text || input.MayBeMissing ? $"{context.Parameters[input]} is null" : "false";
    }
}
