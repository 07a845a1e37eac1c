using System.Globalization;

// The files of this folder are compiled into the core too, which finishes the checks that need constructor arguments.
namespace Linkfit.Symbolic;

/// <summary>An immutable expression tree. Two trees are equal when their <see cref="Key"/> is.</summary>
internal sealed class Expr : IEquatable<Expr>
{
    /// <summary>
    /// Writing helpers out in place can double a tree at every step. This leaves room for any formula written by hand,
    /// and stops such growth before it hangs the build.
    /// </summary>
    private const int MaxKeyLength = 100_000;

    private Expr(Op op, string key, double value, string name, Expr[] args)
    {
        if (key.Length > MaxKeyLength)
            throw new TooComplexException();
        Op = op;
        Key = key;
        Value = value;
        Name = name;
        Args = args;
    }

    public Op Op { get; }

    /// <summary>The tree in prefix notation, which <see cref="Parse"/> reads back.</summary>
    public string Key { get; }

    /// <summary>The value of a number, and 0 for any other node.</summary>
    public double Value { get; }

    /// <summary>The name of a symbol, operator or function, and empty for a number.</summary>
    public string Name { get; }

    public Expr[] Args { get; }

    /// <summary>Whether a symbol is known not to be negative. It is no part of the symbol's identity.</summary>
    public bool Unsigned { get; private init; }

    /// <summary>The terms of a sum. Anything else is a sum of one term.</summary>
    public IReadOnlyList<Expr> Terms => Op == Op.Sum ? Args : [this];

    /// <summary>The factors of a product. Anything else is a product of one factor.</summary>
    public IReadOnlyList<Expr> Factors => Op == Op.Product ? Args : [this];

    /// <summary>The base of a power. Anything else is its own first power.</summary>
    public Expr Base => Op == Op.Power ? Args[0] : this;

    public Expr Exponent => Op == Op.Power ? Args[1] : 1;

    /// <summary>The numeric factor of a simplified term, which comes first.</summary>
    public double Coefficient => Factors[0].Op == Op.Number ? Factors[0].Value : 1;

    public bool IsInteger => Op == Op.Number && Value == Math.Round(Value);

    /// <summary>Whether this chooses between its last two arguments by comparing its first two.</summary>
    public bool IsBranch => Op == Op.Call && Name is Fn.IfLess or Fn.IfEqual;

    /// <summary>Whether this is the symbol of a value that each instance of a family holds.</summary>
    public bool IsFamilyConstant => Name.StartsWith(Sym.ParameterMark, StringComparison.Ordinal);

    /// <summary>The name under which a family's constant was declared.</summary>
    public string ConstantName => Name.Substring(Sym.ParameterMark.Length);

    public static implicit operator Expr(double value) => Number(value);

    public static Expr Number(double value)
    {
        // Adding zero turns −0 into 0, so that the two share a key.
        double canonical = value + 0.0;
        return new(Op.Number, key: Format(canonical), canonical, name: "", args: []);
    }

    public static Expr Symbol(string name, bool unsigned = false) =>
        new(Op.Symbol, key: name, value: 0, name, args: []) { Unsigned = unsigned };

    public static Expr FamilyConstant(string name) => Symbol(Sym.ParameterMark + name);

    /// <summary>A node exactly as given: "+", "*", "^" or a function's name.</summary>
    public static Expr Node(string name, params Expr[] args)
    {
        Op op = name switch
        {
            "+" => Op.Sum,
            "*" => Op.Product,
            "^" => Op.Power,
            _ => Op.Call,
        };
        string argumentKeys = string.Join(" ", args.Select(argument => argument.Key));
        return new(op, key: $"({name} {argumentKeys})", value: 0, name, args);
    }

    /// <summary>Reads a <see cref="Key"/>, such as "(+ 1 (* -1 theta))".</summary>
    public static Expr Parse(string text)
    {
        // An opening bracket stays joined to the name after it, and a closing one becomes a token of its own.
        string[] tokens = text.Replace(")", " )").Split(' ');
        return ParseNext(new Queue<string>(tokens));
    }

    /// <summary>The shortest text that reads back exactly, also on the .NET Framework.</summary>
    public static string Format(double value)
    {
        // There "R" can lose a bit.
        string shortest = value.ToString("R", CultureInfo.InvariantCulture);
        bool readsBack = TryParseNumber(shortest, out double read) && read.Equals(value);
        return readsBack ? shortest : value.ToString("G17", CultureInfo.InvariantCulture);
    }

    public bool Is(double value) => Op == Op.Number && Value == value;

    public bool Calls(string function) => Op == Op.Call && Name == function;

    /// <summary>Whether this node, or any below it, meets a condition.</summary>
    public bool Any(Func<Expr, bool> predicate)
    {
        if (predicate(this))
            return true;
        foreach (Expr argument in Args)
        {
            if (argument.Any(predicate))
                return true;
        }
        return false;
    }

    public bool Contains(Expr part) => Any(part.Equals);

    public bool Equals(Expr? other) => Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Expr);

    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(Key);

    public override string ToString() => Key;

    private static Expr ParseNext(Queue<string> tokens)
    {
        string token = tokens.Dequeue();
        if (token[0] != '(')
            return TryParseNumber(token, out double value) ? Number(value) : Symbol(token);

        var args = new List<Expr>();
        while (tokens.Peek() != ")")
            args.Add(ParseNext(tokens));
        tokens.Dequeue();
        return Node(token.Substring(1), [.. args]);
    }

    private static bool TryParseNumber(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
