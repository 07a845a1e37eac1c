using System.Text;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>Prints an expression in infix form, leaving the spelling of its parts to a subclass.</summary>
internal abstract class InfixPrinter
{
    /// <summary>How tightly a piece of text holds together, from the loosest up.</summary>
    protected enum Binding
    {
        Sum,
        Product,
        Atom,
    }

    protected abstract string TimesSign { get; }

    protected abstract string DivisionSign { get; }

    /// <summary>The positive power under a reciprocal, so that x^−2 can share the work of x²; otherwise null.</summary>
    public static Expr? Denominator(Expr factor)
    {
        if (factor is not { Op: Op.Power, Exponent: { Op: Op.Number, Value: < 0 } })
            return null;
        return factor.Exponent.Is(-1) ? factor.Base : Expr.Node("^", factor.Base, -factor.Exponent.Value);
    }

    public string Print(Expr e) => Print(e, Binding.Sum);

    /// <summary>Prints an expression, in brackets if it holds together less tightly than its context needs.</summary>
    protected string Print(Expr e, Binding context)
    {
        if (NameOf(e) is { } name)
            return name;
        (string text, Binding binding) = e.Op switch
        {
            Op.Number => (PrintNumber(e.Value), Binding.Atom),
            Op.Sum => (PrintSum(e.Args), Binding.Sum),
            Op.Product => (PrintProduct(e.Args), Binding.Product),
            Op.Power when Denominator(e) is not null => (PrintProduct([e]), Binding.Product),
            Op.Power => PrintPower(e),
            _ => (PrintCall(e.Name, e.Args), Binding.Atom),
        };
        // A leading minus would run into an operator before it.
        if (text[0] == '-' && e.Op != Op.Number)
            binding = Binding.Sum;
        return binding < context ? $"({text})" : text;
    }

    protected string PrintCall(string function, params Expr[] args)
    {
        string arguments = string.Join(", ", args.Select(Print));
        return $"{FunctionName(function)}({arguments})";
    }

    /// <summary>The name of a symbol, or of a larger part that has one; otherwise null.</summary>
    protected abstract string? NameOf(Expr e);

    protected abstract string FunctionName(string function);

    protected abstract string PrintNumber(double value);

    /// <summary>Prints a power that is not a reciprocal.</summary>
    protected abstract (string Text, Binding Binding) PrintPower(Expr power);

    private string PrintSum(Expr[] terms)
    {
        // The terms that are added come first, so that a sum starts with a minus only if it must.
        Expr[] ordered = [.. terms.OrderBy(IsSubtracted)];
        var text = new StringBuilder(Print(ordered[0]));
        foreach (Expr term in ordered.Skip(1))
        {
            if (IsSubtracted(term))
                text.Append(" - ").Append(PrintNegated(term));
            else
                text.Append(" + ").Append(Print(term, Binding.Product));
        }
        return text.ToString();
    }

    // A name stands for the whole term, sign included.
    private bool IsSubtracted(Expr term) => NameOf(term) is null && term.Coefficient < 0;

    private string PrintNegated(Expr term)
    {
        if (term.Op == Op.Number)
            return PrintNumber(-term.Value);
        return PrintProduct([-term.Coefficient, .. term.Args.Skip(1)]);
    }

    private string PrintProduct(Expr[] factors)
    {
        double coefficient = 1;
        var above = new List<string>();
        var below = new List<string>();
        foreach (Expr factor in factors)
        {
            if (factor.Op == Op.Number)
                coefficient *= factor.Value;
            else if (NameOf(factor) is null && Denominator(factor) is { } denominator)
                below.Add(Print(denominator, Binding.Atom));
            else
                above.Add(Print(factor, Binding.Product));
        }
        if (Math.Abs(coefficient) != 1 || above.Count == 0)
            above.Insert(0, PrintNumber(Math.Abs(coefficient)));

        string sign = coefficient < 0 ? "-" : "";
        return sign + string.Join(TimesSign, above) + PrintDivision(below);
    }

    private string PrintDivision(List<string> divisors) =>
        divisors.Count switch
        {
            0 => "",
            1 => DivisionSign + divisors[0],
            _ => $"{DivisionSign}({string.Join(TimesSign, divisors)})",
        };
}
