using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>An expression of a formula, for one record.</summary>
/// <param name="Value">A number or a code. It is NaN or no code if the record misses a value or is to be refused.</param>
/// <param name="IsMissing">Whether it misses a value.</param>
/// <param name="Refusals">What else may be wrong, if it does not.</param>
internal sealed record Operand(Step Value, Step IsMissing, Refusal[] Refusals)
{
    /// <summary>For a boolean, whether it is true and whether it is false. It is neither if it is NaN.</summary>
    private (Step IsTrue, Step IsFalse)? Truth { get; init; }

    public Step IsTrue => Truth?.IsTrue ?? Less(0, Abs(Value));

    public Step IsFalse => Truth?.IsFalse ?? Equal(Value, 0);

    public bool IsBoolean => Truth is not null;

    /// <summary>For a code, whether it is sure to be one unless it is missing or refused already.</summary>
    public bool IsAlwaysCoded { get; init; }

    public Step IsRefused => Any(Refusals.Select(refusal => refusal.Condition));

    /// <summary>A value that needs all of some operands.</summary>
    public static Operand Of(Step value, params Operand[] sources) =>
        new(
            value,
            Any(sources.Select(source => source.IsMissing)),
            [.. sources.SelectMany(source => source.Refusals).Distinct()]
        );

    /// <summary>A boolean that needs all of some operands.</summary>
    public static Operand OfTruth(Step isTrue, Step isFalse, params Operand[] sources) =>
        Of(If(isTrue, 1, If(isFalse, 0, double.NaN)), sources) with
        {
            Truth = (isTrue, isFalse),
        };

    public Operand Map(Func<Step, Step> function) => Of(function(Value), this);

    public Operand Negated() => OfTruth(IsFalse, IsTrue, this);

    /// <summary>The same, and missing too where something holds for which it is not refused.</summary>
    public Operand MissingIf(Step truth) => this with { IsMissing = Any(IsMissing, All(truth, Not(IsRefused))) };

    public Operand Refusing(Refusal refusal) =>
        refusal.Condition == False ? this : this with { Refusals = [.. Refusals, refusal] };

    /// <summary>Its refusals, looked for only where it has a value and something holds.</summary>
    public IEnumerable<Refusal> RefusalsWhen(Step truth) =>
        Refusals.Select(refusal => refusal.When(All(truth, Not(IsMissing))));
}
