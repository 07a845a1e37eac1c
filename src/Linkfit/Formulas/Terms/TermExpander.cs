namespace Linkfit.Formulas;

/// <summary>
/// Multiplies out the right side of a formula into terms, each the sorted numbers of its variables, and notes the
/// intercept and offsets on the way.
/// </summary>
/// <param name="text">The formula, for errors to quote.</param>
/// <param name="findDotColumns">Gives the columns that a dot stands for. It is called only if there is a dot.</param>
internal sealed class TermExpander(string text, Func<string[]> findDotColumns)
{
    /// <summary>
    /// The most terms and variables that an expansion may handle. It bounds the time, which the limit on terms alone
    /// does not, since a product may repeat the same few terms. More would admit larger formulas, but be slower to
    /// refuse one.
    /// </summary>
    private const int MaxWork = 2_000_000;

    private readonly Dictionary<string, int> numberOfLabel = [];
    private int work;

    /// <summary>What becomes of the terms that a node gives.</summary>
    private enum Role
    {
        Added,
        Removed,

        /// <summary>They are part of a product, where 0, 1 and offsets have no meaning.</summary>
        Crossed,
    }

    /// <summary>The variables, numbered in the order of first mention.</summary>
    public List<Node> Variables { get; } = [];

    public bool HasIntercept { get; private set; } = true;

    public List<Node> Offsets { get; } = [];

    public string[]? DotColumns { get; private set; }

    /// <summary>The one term that has every variable of some terms.</summary>
    public static int[] Union(List<int[]> terms) => [.. terms.SelectMany(term => term).Distinct().Order()];

    public List<int[]> Expand(Node predictors) => Expand(predictors, Role.Added);

    private static Role AfterMinus(Role role) =>
        role switch
        {
            Role.Added => Role.Removed,
            Role.Removed => Role.Added,
            _ => role,
        };

    private List<int[]> Expand(Node node, Role role)
    {
        switch (node)
        {
            case NumberNode { Value: 0 or 1 } number when role != Role.Crossed:
                // + 1 and - 0 ask for an intercept, and + 0 and - 1 for none.
                HasIntercept = role == Role.Added ? number.Value == 1 : number.Value == 0;
                return [];
            case NumberNode or TextNode:
                throw NotATerm(node);
            case CallNode { Function: "offset" } offset:
                AddOffset(offset, role);
                return [];
            case DotNode dot:
                return ExpandDot(dot);
            case GroupNode group:
                return Expand(group.Inner, role);
            case UnaryNode { Operator: "+" } plus:
                return Expand(plus.Operand, role);
            case UnaryNode { Operator: "-" } minus:
                return ExpandLeadingMinus(minus, role);
            case ChainNode { Rest: [("|", _), ..] }:
                throw RandomEffect(node);
            case ChainNode { Rest: [("+" or "-", _), ..] } sum:
                return ExpandSum(sum, role);
            case ChainNode { Rest: [("*" or "/" or ":" or "^" or "%in%", _), ..] } product:
                return ExpandProduct(product);
            default:
                return [MainEffect(node)];
        }
    }

    /// <summary>The term of one variable, which is numbered now if it is new.</summary>
    private int[] MainEffect(Node variable)
    {
        if (numberOfLabel.TryAdd(variable.Label, Variables.Count))
            Variables.Add(variable);
        return [numberOfLabel[variable.Label]];
    }

    private void AddOffset(CallNode offset, Role role)
    {
        if (role != Role.Added || offset.Arguments is not [(Name: null, Node amount)])
            throw Fault(offset, "An offset takes one argument and is added on its own, as in y ~ x + offset(log(t)).");
        if (Offsets.All(other => other.Label != amount.Label))
            Offsets.Add(amount);
    }

    private List<int[]> ExpandDot(DotNode dot)
    {
        DotColumns ??= findDotColumns();
        return [.. DotColumns.Select(name => MainEffect(new NameNode(dot.Position, name)))];
    }

    /// <summary>With nothing before it, a minus has no terms to remove, but it may remove the intercept.</summary>
    private List<int[]> ExpandLeadingMinus(UnaryNode minus, Role role)
    {
        if (role == Role.Crossed)
            throw Fault(minus, "A minus sign cannot stand inside an interaction. Put arithmetic in I().");
        Expand(minus.Operand, AfterMinus(role));
        return [];
    }

    private List<int[]> ExpandSum(ChainNode sum, Role role)
    {
        List<int[]> terms = Expand(sum.First, role);
        foreach ((string op, Node operand) in sum.Rest)
        {
            if (op == "+")
            {
                List<int[]> added = Expand(operand, role);
                CountWork(added.Count, operand);
                terms.AddRange(added);
            }
            else
            {
                List<int[]> removed = Expand(operand, AfterMinus(role));
                CountWork(terms.Count, operand);
                terms = [.. terms.Except(removed, TermComparer.Instance)];
            }
        }
        return DistinctTerms(terms, sum);
    }

    private List<int[]> ExpandProduct(ChainNode product)
    {
        List<int[]> terms = Expand(product.First, Role.Crossed);
        foreach ((string op, Node operand) in product.Rest)
            terms = op == "^" ? Power(terms, operand) : Product(terms, op, operand);
        return terms;
    }

    private List<int[]> Product(List<int[]> left, string op, Node operand)
    {
        List<int[]> right = Expand(operand, Role.Crossed);
        IEnumerable<int[]> terms = op switch
        {
            ":" => Interactions(left, right, operand),
            // a * b is a + b + a:b.
            "*" => left.Concat(right).Concat(Interactions(left, right, operand)),
            // (a + b) / c is a + b + a:b:c.
            "/" => left.Concat(Interactions([Union(left)], right, operand)),
            // a %in% (b + c) is a:b:c.
            _ => Interactions(left, [Union(right)], operand),
        };
        return DistinctTerms(terms, operand);
    }

    /// <summary>(a + b + c)^2: the terms and their interactions up to an order.</summary>
    private List<int[]> Power(List<int[]> terms, Node exponent)
    {
        if (exponent is not NumberNode { Value: >= 1 } order || !double.IsInteger(order.Value))
        {
            throw Fault(
                exponent,
                "In a formula ^ takes a whole number, and crosses terms up to that order. For a power write I(x^2)."
            );
        }

        bool isOneVariable = terms.Count == 1 && terms[0].Length == 1;
        if (isOneVariable && order.Value > 1)
        {
            string label = Variables[terms[0][0]].Label;
            throw Fault(
                exponent,
                $"In a formula ^ crosses terms, so this is just {label}. For a power write I({label}^{order.Label})."
            );
        }

        // An order beyond the number of terms adds nothing.
        double highestOrder = Math.Min(order.Value, terms.Count);
        List<int[]> crossed = terms;
        for (int k = 1; k < highestOrder; k++)
            crossed = DistinctTerms(Interactions(terms, crossed, exponent), exponent);
        return crossed;
    }

    /// <summary>
    /// Each left term with each right one. It is lazy, so a product that is too large is never built.
    /// </summary>
    private IEnumerable<int[]> Interactions(List<int[]> left, List<int[]> right, Node place)
    {
        foreach (int[] leftTerm in left)
        {
            foreach (int[] rightTerm in right)
            {
                CountWork(leftTerm.Length + rightTerm.Length, place);
                yield return Union([leftTerm, rightTerm]);
            }
        }
    }

    private List<int[]> DistinctTerms(IEnumerable<int[]> terms, Node place)
    {
        List<int[]> distinct = [.. terms.Distinct(TermComparer.Instance).Take(Limits.Terms + 1)];
        if (distinct.Count > Limits.Terms)
            throw TooLarge(place);
        return distinct;
    }

    private void CountWork(int amount, Node place)
    {
        work += amount;
        if (work > MaxWork)
            throw TooLarge(place);
    }

    private LinkfitException NotATerm(Node node) =>
        Fault(node, $"{node.Label} cannot be a term. Put arithmetic in I(), and a column's name in backticks.");

    private LinkfitException RandomEffect(Node node) =>
        Fault(
            node,
            "Random effects such as (1 | g) are not supported. For a logical 'or', write I(a | b). "
                + "Only a density of several parameters takes a formula in parts, as in y ~ x | z."
        );

    private LinkfitException TooLarge(Node place) =>
        Fault(
            place,
            $"The formula expands past the limit of {Limits.Terms} terms. "
                + "Lower the order of its interactions, or cross fewer columns.",
            ErrorKind.Limit
        );

    private LinkfitException Fault(Node node, string message, ErrorKind kind = ErrorKind.Formula) =>
        FormulaError.At(text, node.Position, message, kind);

    /// <summary>Two terms are the same when they have the same variables.</summary>
    private sealed class TermComparer : IEqualityComparer<int[]>
    {
        public static readonly TermComparer Instance = new();

        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
