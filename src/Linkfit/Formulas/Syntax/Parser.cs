using System.Globalization;

namespace Linkfit.Formulas;

/// <summary>Parses R's formula and expression syntax, with R's precedence, by recursive descent.</summary>
/// <remarks>
/// <code>
/// formula      expression ~ expression
/// expression   a chain of the loosest operators, whose operands are chains of the next loosest, and so on to signed
/// signed       + signed,  - signed,  atom ^ signed,  or atom
/// atom         ( expression ),  number,  text,  name,  dot,  function(arguments),  or package::function(arguments)
/// </code>
/// </remarks>
internal sealed class Parser
{
    private static readonly string[] Signs = ["+", "-"];

    private static readonly string[] Packages = ["splines", "stats", "base"];

    // The first that matches is taken, so <= comes before <.
    private static readonly string[] ComparisonOperators = ["==", "!=", "<=", ">=", "<", ">"];

    /// <summary>The binary operators, from the loosest to the tightest. Only a sign and ^ are tighter still.</summary>
    private static readonly string[][] OperatorsByPrecedence =
    [
        ["|"],
        ["&"],
        ComparisonOperators,
        Signs,
        ["*", "/"],
        ["%in%"],
        [":"],
    ];

    private readonly FormulaScanner scanner;
    private int depth;

    private Parser(string text) => scanner = new(text);

    public static (Node Response, Node Predictors) ParseFormula(string text)
    {
        if (text.Length > Limits.FormulaLength)
            throw Error.Limit($"The formula has {text.Length} characters. The limit is {Limits.FormulaLength}.");
        return new Parser(text).ParseSides();
    }

    /// <summary>Parses an expression that stands alone, such as a condition.</summary>
    public static Node ParseAlone(string text)
    {
        if (text.Length > Limits.FormulaLength)
            throw Error.Limit($"The expression has {text.Length} characters. The limit is {Limits.FormulaLength}.");

        var parser = new Parser(text);
        Node expression = parser.ParseExpression();
        return parser.scanner.IsAtEnd() ? expression : throw parser.scanner.Unexpected("an operator");
    }

    private (Node Response, Node Predictors) ParseSides()
    {
        if (scanner.Take("~") || scanner.IsAtEnd())
            throw scanner.Fault(position: 0, "The formula has no response. Write it as 'y ~ x'.");
        Node response = ParseExpression();
        scanner.Require("~", expected: "'~'");
        Node predictors = ParseExpression();
        if (!scanner.IsAtEnd())
            throw scanner.Unexpected("an operator");
        return (response, predictors);
    }

    private Node ParseExpression() => ParseChain(precedence: 0);

    private Node ParseChain(int precedence)
    {
        if (precedence == OperatorsByPrecedence.Length)
            return ParseSigned();
        string[] operators = OperatorsByPrecedence[precedence];
        bool isComparison = operators == ComparisonOperators;

        // As in R, ! applies to a whole comparison: !a == b is !(a == b).
        int start = scanner.SkipBlanks();
        if (isComparison && scanner.Take("!"))
            return new UnaryNode(start, "!", Nested(() => ParseChain(precedence)));

        Node first = ParseChain(precedence + 1);
        List<(string Operator, Node Operand)> rest = [];
        while (scanner.TakeAny(operators) is { } op)
        {
            if (isComparison && rest.Count > 0)
                throw scanner.Fault(scanner.Position - op.Length, "Comparisons cannot be chained. Join two with &.");
            rest.Add((op, ParseChain(precedence + 1)));
        }
        return rest.Count == 0 ? first : new ChainNode(first, rest);
    }

    private Node ParseSigned()
    {
        int start = scanner.SkipBlanks();
        if (scanner.TakeAny(Signs) is { } sign)
            return new UnaryNode(start, sign, Nested(ParseSigned));

        Node atom = ParseAtom();
        if (scanner.Take("^") || scanner.Take("**"))
            return new ChainNode(atom, [("^", Nested(ParseSigned))]);
        return atom;
    }

    private Node ParseAtom()
    {
        int start = scanner.SkipBlanks();
        if (scanner.Take("("))
        {
            Node inner = Nested(ParseExpression);
            scanner.Require(")", expected: "')'");
            return new GroupNode(start, inner);
        }
        if (scanner.IsAtNumber())
            return ParseNumber(start);
        return scanner.Peek() switch
        {
            '`' => new NameNode(start, scanner.TakeQuoted()),
            '"' or '\'' => new TextNode(start, scanner.TakeQuoted()),
            char next when NameNode.IsNamePart(next) => ParseWord(start),
            _ => throw scanner.Unexpected("a column, a number or '('"),
        };
    }

    private NumberNode ParseNumber(int start)
    {
        string word = scanner.TakeWord();
        bool isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && double.IsFinite(value))
            return new(start, value);
        throw scanner.Fault(
            start,
            $"'{Spelling.Shorten(word)}' is not a number. If it is a column, put it in backticks."
        );
    }

    private Node ParseWord(int start)
    {
        string word = scanner.TakeWord();
        if (scanner.Take("::"))
            return ParseQualifiedCall(start, package: word);
        if (scanner.Take("("))
            return Nested(() => new CallNode(start, word, ParseArguments(word)));
        return word switch
        {
            "." => new DotNode(start),
            "TRUE" => new NumberNode(start, 1, ColumnKind.Boolean),
            "FALSE" => new NumberNode(start, 0, ColumnKind.Boolean),
            _ => new NameNode(start, word),
        };
    }

    private Node ParseQualifiedCall(int start, string package)
    {
        if (!Packages.Contains(package))
        {
            throw scanner.Fault(
                start,
                $"There is no package '{Spelling.Shorten(package)}'. Only {Spelling.List(Packages)} may be named."
            );
        }

        string function = scanner.TakeWord();
        scanner.Require("(", expected: "a function and '('");
        return Nested(() => new CallNode(start, function, ParseArguments(function)) { Prefix = $"{package}::" });
    }

    /// <summary>Parses what follows a call's opening parenthesis, as far as the closing one.</summary>
    private List<(string? Name, Node Value)> ParseArguments(string function)
    {
        List<(string? Name, Node Value)> arguments = [];
        if (scanner.Take(")"))
            return arguments;
        do
        {
            (string? name, Node value) = ParseArgument();
            arguments.Add((name, RConstants.In(value, function, name)));
        } while (scanner.Take(","));
        scanner.Require(")", expected: "',' or ')'");
        return arguments;
    }

    private (string? Name, Node Value) ParseArgument()
    {
        Node first = ParseExpression();
        if (first is NameNode parameter && scanner.Take("="))
            return (parameter.Name, ParseExpression());
        return (Name: null, first);
    }

    /// <summary>
    /// Parses one level deeper. The limit keeps the parser, and all that walks its tree, within the stack.
    /// </summary>
    private Node Nested(Func<Node> parse)
    {
        depth++;
        if (depth > Limits.FormulaNesting)
        {
            string message = $"The formula is nested more than {Limits.FormulaNesting} deep, which is the limit.";
            throw scanner.Fault(scanner.Position, message, ErrorKind.Limit);
        }
        Node node = parse();
        depth--;
        return node;
    }
}
