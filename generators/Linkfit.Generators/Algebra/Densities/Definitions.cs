using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>A local of the emitted code: a value, or if there is a link, the Tails of that value.</summary>
internal sealed record Definition(string Local, Expr Value, LinkKind? Link);

/// <summary>
/// The named parts of a density's formulas, each with its own rule for its derivatives. Naming a mixture's weights keeps
/// the second derivatives short, and in the form that neither overflows nor cancels.
/// </summary>
internal sealed class Definitions
{
    private readonly List<Definition> all = [];
    private readonly Dictionary<string, Func<Expr, Expr, Expr>> slopeRules = [];
    private readonly Dictionary<string, TailSymbols> tailsByArgument = [];
    private readonly Dictionary<string, Expr> symbolsByValue = [];
    private readonly Dictionary<Expr, Expr> logarithms = [];

    public static string EtaName(int parameter) => Sym.Eta + parameter;

    /// <summary>Whether an expression depends on the parameters. Every symbol but y and the constants does.</summary>
    public static bool Varies(Expr e) =>
        e.Any(node => node.Op == Op.Symbol && node.Name != Sym.Y && !node.IsFamilyConstant);

    /// <summary>The logarithm of a symbol that is a probability, or null for any other expression.</summary>
    public Expr? LogarithmOf(Expr e) => logarithms.TryGetValue(e, out Expr? logarithm) ? logarithm : null;

    public TailSymbols TailsOf(LinkKind link, Expr argument)
    {
        string key = $"{link} {argument.Key}";
        if (tailsByArgument.TryGetValue(key, out TailSymbols? known))
            return known;

        string local = Add("tails", argument, link);
        var tails = new TailSymbols(link, argument, local);
        slopeRules[local] = (symbol, eta) => tails.SlopeOf(symbol) * Derivative(argument, eta);
        logarithms[tails.Probability] = tails.LogProbability;
        logarithms[tails.Complement] = tails.LogComplement;
        return tailsByArgument[key] = tails;
    }

    /// <summary>A symbol for a value.</summary>
    /// <param name="stem">The start of its name.</param>
    /// <param name="value">How it is computed.</param>
    /// <param name="slope">Its derivative, given the symbol and the η.</param>
    public Expr Define(string stem, Expr value, Func<Expr, Expr, Expr> slope)
    {
        if (symbolsByValue.TryGetValue(value.Key, out Expr? known))
            return known;
        string local = Add(stem, value, link: null);
        slopeRules[local] = slope;
        return symbolsByValue[value.Key] = Expr.Symbol(local);
    }

    public Expr Derivative(Expr e, Expr eta) => Differentiation.Derivative(e, symbol => SlopeOf(symbol, eta));

    /// <summary>The definitions that some expressions need, each after those that it uses.</summary>
    public List<Definition> NeededBy(IEnumerable<Expr> results)
    {
        List<Expr> users = [.. results];
        List<Definition> needed = [];
        foreach (Definition definition in Enumerable.Reverse(all))
        {
            if (!users.Any(user => user.Any(node => node.Op == Op.Symbol && LocalOf(node) == definition.Local)))
                continue;
            needed.Insert(0, definition);
            users.Add(definition.Value);
        }
        return needed;
    }

    private static string LocalOf(Expr symbol) => symbol.Name.Split('.')[0];

    private Expr SlopeOf(Expr symbol, Expr eta)
    {
        if (symbol.Equals(eta))
            return 1;
        return slopeRules.TryGetValue(LocalOf(symbol), out Func<Expr, Expr, Expr>? rule) ? rule(symbol, eta) : 0;
    }

    private string Add(string stem, Expr value, LinkKind? link)
    {
        all.Add(new($"{stem}{all.Count}", value, link));
        return all[all.Count - 1].Local;
    }
}
