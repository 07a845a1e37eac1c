using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>One record's row of a model matrix, and its offset.</summary>
/// <param name="Names">The columns' names.</param>
/// <param name="Terms">The columns, with the intercept as a term of no parts.</param>
/// <param name="Offset">The sum of the offsets, with all that the whole row may lack or be refused for.</param>
internal sealed record RowForm(string[] Names, TermForm[] Terms, Operand Offset)
{
    public static RowForm Of(Formula formula, FormulaFacts facts, InputReader inputs)
    {
        var numbers = new NumberTranslator(formula, facts, inputs);
        Dictionary<int, Variable> variables = formula.Variables.ToDictionary(
            index => index,
            index => Translate(formula.Variable(index), numbers)
        );
        var layout = new TermLayout(
            formula,
            variables.ToDictionary(pair => pair.Key, pair => pair.Value.Shape),
            Limits.WideCoefficients
        );
        IEnumerable<TermForm> terms = layout.Terms.Select(term => new TermForm([
            .. term.Parts.Select(part => variables[part.Variable].FormIn(part)),
        ]));

        Operand[] offsets = [.. formula.Offsets.Select(numbers.Finite)];
        Operand[] all = [.. variables.Values.Select(variable => variable.Operand), .. offsets];
        return new(
            layout.Names,
            [.. formula.HasIntercept ? terms.Prepend(new()) : terms],
            Operand.Of(Sum(offsets.Select(offset => offset.Value)), all)
        );
    }

    /// <summary>The row of a model without a formula, whose inputs are its columns and then any offset.</summary>
    public static RowForm OfDesign(string[] names, Input[] inputs)
    {
        Operand[] operands = Array.ConvertAll(inputs, Read);
        bool hasIntercept = names is [Conventions.InterceptName, ..];
        int columns = names.Length - (hasIntercept ? 1 : 0);
        IEnumerable<TermForm> terms = operands
            .Take(columns)
            .Select(column => new TermForm(PartForm.OfColumns(column.Value)));
        Step offset = Sum(operands.Skip(columns).Select(operand => operand.Value));
        return new(names, [.. hasIntercept ? terms.Prepend(new()) : terms], Operand.Of(offset, operands));

        static Operand Read(Input input)
        {
            var number = new InputNumber(input);
            return new(
                number,
                new IsAbsent(input),
                [Refusals.OfNonFinite(number, new NameNode(0, input.Name), [input])]
            );
        }
    }

    /// <summary>xβ, which is NaN if the record lacks anything.</summary>
    public Step Times(IEnumerable<double> beta) => Sum(Addends(beta));

    /// <summary>The addends of <see cref="Times"/>.</summary>
    public IEnumerable<Step> Addends(IEnumerable<double> beta) =>
        Split([.. beta]).SelectMany(term => term.Form.Times(term.Beta));

    /// <summary>xv for a record that lacks nothing, which can do without the terms that have only zeros.</summary>
    public Step SparselyTimes(IEnumerable<double> vector) =>
        Sum(
            Split([.. vector])
                .Where(term => term.Beta.Any(entry => entry != 0))
                .SelectMany(term => term.Form.Times(term.Beta))
        );

    /// <summary>Whether the record's prediction would depend on a coefficient that is aliased.</summary>
    public Step Departs(IEnumerable<double[]> nullVectors)
    {
        Step[] departures = [.. nullVectors.Select(SparselyTimes).Where(sum => sum is not Constant { Value: 0 })];
        List<Step> squares = [.. departures.Where(sum => sum is not Lookup).Select(sum => sum * sum)];

        // There is a vector for each empty cell of an interaction, and one table can hold all their squares.
        foreach (IGrouping<Step, Lookup> sameCell in departures.OfType<Lookup>().GroupBy(lookup => lookup.Operands[0]))
            squares.Add(new Lookup(SumsOfSquares([.. sameCell.Select(lookup => lookup.Table)]), sameCell.Key));
        return squares.Count == 0 ? False : Less(1, Sum(squares));
    }

    private static double[] SumsOfSquares(double[][] tables) =>
        [.. Enumerable.Range(0, tables[0].Length).Select(k => tables.Sum(table => table[k] * table[k]))];

    private static Variable Translate(Node node, NumberTranslator numbers)
    {
        if (numbers.Facts.Levels.TryGetValue(node.Label, out string[]? levels))
        {
            Operand code = numbers.Labels.Factor(node);
            return new(code, new(levels, Nodes.IsOrdered(node)), part =>
                PartForm.OfFactor(code.Value, levels.Length, part)
            );
        }
        if (BasisTranslator.IsBasis(node))
        {
            (PartForm basis, Operand argument) = new BasisTranslator(numbers).Of((CallNode)node);
            return new(argument, new(BasisWidth: basis.Width), _ => basis);
        }

        Operand number = numbers.Finite(node);
        return new(number, new(), _ => PartForm.OfColumns(number.Value));
    }

    private IEnumerable<(TermForm Form, double[] Beta)> Split(double[] coefficients)
    {
        int start = 0;
        foreach (TermForm term in Terms)
        {
            yield return (term, coefficients.AsSpan(start, term.Width).ToArray());
            start += term.Width;
        }
    }

    private sealed record Variable(Operand Operand, VariableShape Shape, Func<TermPart, PartForm> FormIn);
}
