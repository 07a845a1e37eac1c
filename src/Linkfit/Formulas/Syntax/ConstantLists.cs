namespace Linkfit.Formulas;

/// <summary>
/// Computes the lists of numbers that serve as breaks or knots: c(), a:b, seq() and quantile(), and arithmetic on them.
/// </summary>
/// <param name="formula">Takes the blame for a fault.</param>
/// <param name="findQuantiles">Given a call of quantile, its x and its probabilities, learns or recalls its values.</param>
internal sealed class ConstantLists(Formula formula, Func<CallNode, Node, double[], double[]> findQuantiles)
{
    /// <summary>As in R, the last step of a sequence may pass its end by this share of a step.</summary>
    private const double StepFuzz = 1e-10;

    private static readonly double[] Quartiles = [0, 0.25, 0.5, 0.75, 1];

    /// <summary>The function behind an arithmetic operator, or null if it is none.</summary>
    public static Func<double, double, double>? Arithmetic(string op) =>
        op switch
        {
            "+" => (x, y) => x + y,
            "-" => (x, y) => x - y,
            "*" => (x, y) => x * y,
            "/" => (x, y) => x / y,
            "^" => (x, y) => y == 2 ? x * x : Math.Pow(x, y),
            _ => null,
        };

    public double[] Of(Node node) =>
        node switch
        {
            NumberNode number => [number.Value],
            GroupNode group => Of(group.Inner),
            UnaryNode { Operator: "-" } minus => Array.ConvertAll(Of(minus.Operand), value => -value),
            ChainNode { Rest: [(":", Node last)] } range => Range(range, One(range.First), One(last)),
            ChainNode chain => chain.Rest.Aggregate(Of(chain.First), (left, next) =>
                Combine(chain, left, next.Operator, Of(next.Operand))
            ),
            CallNode { Function: "c" } list => [.. list.Children.SelectMany(Of)],
            CallNode { Function: "seq" } sequence => Sequence(sequence),
            CallNode { Function: "quantile" } quantiles => Quantiles(quantiles),
            _ => throw NotAList(node),
        };

    private LinkfitException NotAList(Node node) =>
        formula.Fault(
            node,
            "Numbers must stand here, as in c(10, 20), 1:4, seq(0, 100, 10) or quantile(x, c(0.25, 0.75))."
        );

    public double One(Node node) =>
        Of(node) is [var only] ? only : throw formula.Fault(node, "One number must stand here.");

    private double[] Range(Node node, double from, double to) => Steps(node, from, to, by: to >= from ? 1 : -1);

    private double[] Steps(Node node, double from, double to, double by)
    {
        double count = Math.Floor((to - from) / by + StepFuzz) + 1;
        if (count is not (>= 1 and <= Limits.Coefficients))
            throw formula.Fault(node, $"{node.Label} must give from 1 to {Limits.Coefficients} numbers.");
        return
        [
            .. Enumerable
                .Range(0, (int)count)
                .Select(k => by > 0 ? Math.Min(from + k * by, to) : Math.Max(from + k * by, to)),
        ];
    }

    private double[] Sequence(CallNode call)
    {
        Node?[] arguments = formula.MatchArguments(call, required: 2, "from", "to", "by", "length.out");
        (double from, double to) = (One(arguments[0]!), One(arguments[1]!));
        return (arguments[2], arguments[3]) switch
        {
            (null, null) => Range(call, from, to),
            ({ } by, null) => Steps(call, from, to, One(by)),
            (null, { } length) => Steps(call, from, to, (to - from) / (Math.Ceiling(One(length)) - 1)),
            _ => throw formula.Fault(call, "seq takes by or length.out, but not both."),
        };
    }

    private double[] Quantiles(CallNode call)
    {
        Node?[] arguments = formula.MatchArguments(call, required: 1, "x", "probs", "na.rm");
        double[] shares = arguments[1] is { } probs ? Of(probs) : Quartiles;
        if (!shares.All(share => share is >= 0 and <= 1))
            throw formula.Fault(call, $"The probabilities of {call.Label} must be from 0 to 1.");
        return findQuantiles(call, arguments[0]!, shares);
    }

    private double[] Combine(Node node, double[] left, string op, double[] right)
    {
        Func<double, double, double> apply = Arithmetic(op) ?? throw NotAList(node);

        return (left, right) switch
        {
            ([var a], _) => Array.ConvertAll(right, b => apply(a, b)),
            (_, [var b]) => Array.ConvertAll(left, a => apply(a, b)),
            _ => throw NotAList(node),
        };
    }
}
