using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Linq.Expressions;
using Linkfit.CompilerServices;
using Linkfit.Compiling;
using static System.Linq.Expressions.Expression;

namespace Linkfit.Serving;

/// <summary>A fit's plan with its inputs bound to the members of a record type, from which functions are compiled.</summary>
[RequiresUnreferencedCode(Scorers.NeedsReflection)]
[RequiresDynamicCode(Scorers.NeedsReflection)]
internal sealed class BoundPlan<T>
{
    private readonly RecordMembers members;
    private readonly LibraryMean? library;
    private readonly ScoringPlan plan;
    private readonly ConcurrentDictionary<TextLevel, FrozenDictionary<string, int>> frozenCodes = [];

    // Few records ever need it, and compiling takes a while.
    private readonly Lazy<Func<T, double>> unscored;

    public BoundPlan(ModelFit fit, IReadOnlyDictionary<string, string>? memberNames)
    {
        members = new(Parameter(typeof(T), "record"), memberNames);
        plan = Plans.OfFit(fit, members.Bind);
        members.RefuseUnusedNames();
        library = fit switch
        {
            GlmFit glm => new LibraryMean(glm.Family, glm.Dispersion),
            DistributionalFit distributional => new LibraryMean(distributional.Density),
            _ => null,
        };
        unscored = new(CompileUnscored);
    }

    public Func<T, double> Compile(OutputKind kind, string? name = null)
    {
        Step value = plan.Outputs.Single(output => output.Kind == kind && output.Name == name).Value;
        ExpressionBuilder body = NewBody([plan.IsScorable, value]);
        Expression isScorable = body.Build(plan.IsScorable);
        body.Statements.Add(Condition(isScorable, body.Build(value), CallOfUnscored()));
        return Lambda<Func<T, double>>(body.ToBlock(), members.Record).Compile();
    }

    /// <summary>A function that writes every class's probability at the start of an array.</summary>
    public Action<T, double[]> CompileProbabilities()
    {
        ParameterExpression array = Parameter(typeof(double[]));
        ExpressionBuilder body = NewBody([plan.IsScorable, .. plan.Outputs.Select(output => output.Value)]);
        Expression isScorable = body.Build(plan.IsScorable);
        Expression[] writes =
        [
            .. plan.Outputs.Select((output, k) => Assign(ArrayAccess(array, Constant(k)), body.Build(output.Value))),
        ];
        Expression fill = Call(((Action<double[], double>)Array.Fill).Method, array, CallOfUnscored());
        body.Statements.Add(IfThenElse(isScorable, Block(writes), fill));
        return Lambda<Action<T, double[]>>(body.ToBlock(), members.Record, array).Compile();
    }

    private static LinkfitException ErrorOf(string format, object?[] values) =>
        new(ErrorKind.Data, string.Format(CultureInfo.InvariantCulture, format, values));

    private ExpressionBuilder NewBody(IEnumerable<Step> results) => new(members, library, frozenCodes, results);

    private InvocationExpression CallOfUnscored() =>
        Invoke(Constant((Func<T, double>)(record => unscored.Value(record))), members.Record);

    // Finds why a record has no score. A missing value gives NaN, and anything else is an error.
    private Func<T, double> CompileUnscored()
    {
        ExpressionBuilder body = NewBody([plan.IsMissing, .. plan.Refusals.Select(refusal => refusal.Condition)]);
        LabelTarget end = Label();
        body.Statements.Add(IfThen(body.Build(plan.IsMissing), Goto(end)));
        foreach (Refusal refusal in plan.Refusals)
        {
            Expression values = NewArrayInit(typeof(object), refusal.Inputs.Select(input => members[input].Shown));
            Expression error = Call(((Delegate)ErrorOf).Method, Constant(refusal.Format), values);
            body.Statements.Add(IfThen(body.Build(refusal.Condition), Throw(error)));
        }
        body.Statements.AddRange([Label(end), Constant(double.NaN)]);
        return Lambda<Func<T, double>>(body.ToBlock(), members.Record).Compile();
    }
}
