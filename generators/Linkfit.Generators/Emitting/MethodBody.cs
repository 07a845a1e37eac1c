using Linkfit.Generators.Algebra;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Emitting;

/// <summary>The statements that compute some expressions, with each part that they share computed once.</summary>
internal sealed class MethodBody
{
    private readonly Dictionary<Expr, int> uses = [];
    private readonly Dictionary<Expr, string> wantedNames = [];
    private readonly Dictionary<Expr, string> locals = [];
    private readonly List<string> statements = [];
    private readonly CodePrinter printer;
    private int temporaries;

    /// <param name="results">Everything whose code will be asked for.</param>
    /// <param name="names">Parts that get a local of their own name when they occur. A part's first name holds.</param>
    /// <param name="spellsFractions">See <see cref="CodePrinter"/>.</param>
    public MethodBody(IEnumerable<Expr> results, IEnumerable<(Expr Part, string Name)> names, bool spellsFractions)
    {
        printer = new(locals, spellsFractions);
        foreach ((Expr part, string name) in names)
        {
            if (part.Op != Op.Number && !wantedNames.ContainsKey(part))
                wantedNames[part] = name;
        }
        foreach (Expr result in results)
            CountUses(result);
    }

    public IReadOnlyList<string> Statements => statements;

    /// <summary>Whether the statements read the local 'tails', which the caller must declare before them.</summary>
    public bool UsesTails => uses.Keys.Any(ProbabilityLink.IsTail);

    /// <summary>Adds the locals that an expression's parts need, and returns its code.</summary>
    public string Code(Expr e)
    {
        foreach (Expr part in PrintedParts(e))
            Declare(part);
        return printer.Print(e);
    }

    /// <summary>Like <see cref="Code"/>, but a named or shared expression goes into a local itself.</summary>
    public string LocalOrCode(Expr e)
    {
        Declare(e);
        return printer.Print(e);
    }

    /// <summary>Adds a statement that sets a variable declared elsewhere, such as an out parameter.</summary>
    public void Assign(string variable, Expr value)
    {
        string code = Code(value);
        statements.Add($"{variable} = {code};");
    }

    /// <summary>Adds the local of a definition.</summary>
    public void Define(Definition definition, Expr value)
    {
        string code = LocalOrCode(value);
        statements.Add(
            definition.Link is { } link
                ? $"var {definition.Local} = Tails.{link}<T>({code});"
                : $"T {definition.Local} = {code};"
        );
    }

    private void Declare(Expr e)
    {
        if (locals.ContainsKey(e))
            return;
        string code = Code(e);
        if (!wantedNames.TryGetValue(e, out string? name))
        {
            if (IsTrivial(e) || uses[e] < 2)
                return;
            temporaries++;
            name = $"t{temporaries}";
        }
        locals[e] = name;
        statements.Add($"T {name} = {code};");
    }

    // Not worth a local, however often it is used.
    private static bool IsTrivial(Expr e)
    {
        bool isLeaf = e.Args.Length == 0 || e.Calls(Fn.Constant);
        bool isNegatedSymbol = e is { Op: Op.Product, Args: [var sign, { Op: Op.Symbol }] } && sign.Is(-1);
        return isLeaf || isNegatedSymbol || IsReciprocal(e);
    }

    private static bool IsReciprocal(Expr e) => e.Exponent.Is(-1);

    private void CountUses(Expr e)
    {
        uses.TryGetValue(e, out int earlierUses);
        uses[e] = earlierUses + 1;

        // A repeat reads its local, and so does not use its parts again. A reciprocal has no local: it divides anew.
        if (earlierUses > 0 && !IsReciprocal(e))
            return;
        foreach (Expr part in PrintedParts(e))
            CountUses(part);
    }

    // The parts as the printer will meet them.
    private static Expr[] PrintedParts(Expr e)
    {
        if (InfixPrinter.Denominator(e) is { } denominator)
            return [denominator];
        if (CodePrinter.IsSmallPower(e))
            return [e.Base, e.Base];
        return e.Args;
    }
}
