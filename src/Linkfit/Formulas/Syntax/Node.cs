namespace Linkfit.Formulas;

/// <summary>A piece of a formula, and where it starts in the text.</summary>
internal abstract class Node(int position)
{
    public int Position => position;

    /// <summary>The text as R would print it, which names the columns that it makes.</summary>
    public string Label => field ??= Print();

    public virtual IEnumerable<Node> Children => [];

    /// <summary>The columns that it reads.</summary>
    public IEnumerable<NameNode> Names => this is NameNode name ? [name] : Children.SelectMany(child => child.Names);

    protected abstract string Print();

    /// <summary>
    /// Puts text between quotation marks, with a backslash before each such mark and backslash in it.
    /// </summary>
    protected static string Enclose(string text, string mark)
    {
        string escaped = text.Replace(@"\", @"\\", StringComparison.Ordinal);
        escaped = escaped.Replace(mark, @"\" + mark, StringComparison.Ordinal);
        return mark + escaped + mark;
    }
}

/// <summary>A number, TRUE or FALSE.</summary>
internal sealed class NumberNode(int position, double value, ColumnKind kind = ColumnKind.Number) : Node(position)
{
    public double Value => value;

    public ColumnKind Kind => kind;

    /// <summary>The name that it was written by, such as Inf.</summary>
    public string? Spelling { get; init; }

    protected override string Print() => Spelling ?? ValueLabels.Of(kind, value);
}

/// <summary>Text in single or double quotes.</summary>
internal sealed class TextNode(int position, string value) : Node(position)
{
    public string Value => value;

    protected override string Print() => Enclose(value, "\"");
}

/// <summary>The dot that stands for all other columns.</summary>
internal sealed class DotNode(int position) : Node(position)
{
    protected override string Print() => ".";
}

/// <summary>An expression in parentheses, which its label keeps.</summary>
internal sealed class GroupNode(int position, Node inner) : Node(position)
{
    public Node Inner => inner;

    public override IEnumerable<Node> Children => [inner];

    protected override string Print() => $"({inner.Label})";
}

/// <summary>An operand with +, - or ! before it.</summary>
internal sealed class UnaryNode(int position, string op, Node operand) : Node(position)
{
    public string Operator => op;

    public Node Operand => operand;

    public override IEnumerable<Node> Children => [operand];

    protected override string Print() => op + operand.Label;
}

/// <summary>Stands for an argument of a call that learns levels of its own there. It is never parsed.</summary>
internal sealed class ArgumentNode(Node argument, CallNode call) : Node(argument.Position)
{
    protected override string Print() => $"{argument.Label} in {call.Label}";
}
