using Linkfit.Compiling;
using static Linkfit.Serving.SqlText;

namespace Linkfit.Serving;

/// <summary>Writes what depends on a code as CASE expressions in the columns themselves, so that SQL never sees the code.</summary>
/// <param name="print">Writes a number or a truth.</param>
internal sealed class SqlCases(Func<Step, string> print)
{
    /// <summary>A list that is longer than this is broken into lines.</summary>
    public const int LineLength = 100;

    /// <summary>A level has only the first 15 digits of a fraction.</summary>
    private const double Tolerance = 5e-15;

    /// <summary>The SQL, unless it is past the limit.</summary>
    public static string Limited(string sql)
    {
        if (sql.Length <= Limits.SqlLength)
            return sql;
        throw Error.Limit(
            $"The model's SQL would have more than {Limits.SqlLength} characters, which is the limit. "
                + $"Export it as C#, or join the data to its rating table."
        );
    }

    /// <summary>An expression that has some value for each code, and for <see cref="Step.NoCode"/>.</summary>
    public string Of(Step code, Func<int, string> valueOf) =>
        Limited(
            code switch
            {
                Constant known => valueOf((int)known.Value),
                Recode recode => Of(recode.Operands[0], inner => valueOf(ScoringFunctions.CodeAt(recode.Table, inner))),
                Cell { Operands: [var first, var second] } cell => Of(first, a =>
                    a < 0 ? valueOf(a) : Of(second, b => valueOf(ScoringFunctions.CellOf(a, b, cell.FirstCount)))
                ),
                TextLevel level => Case(
                    TextOf(level),
                    TextsOf(level).Select(pair => (pair.Literal, valueOf(pair.Code))),
                    valueOf
                ),
                NumberLevel level => OfNumber(level, valueOf),
                Band band => OfBand(band, valueOf),
                _ => Choice(print(code.Operands[0]), Of(code.Operands[1], valueOf), Of(code.Operands[2], valueOf)),
            }
        );

    public string IsNoCode(Step code) =>
        code is TextLevel level && TextsOf(level).Any()
            ? $"({TextOf(level)} IN ({string.Join(", ", TextsOf(level).Select(pair => pair.Literal))}) IS NOT TRUE)"
            : Of(code, place => place < 0 ? "TRUE" : "FALSE");

    private static string Choice(string test, string then, string otherwise) =>
        then == otherwise ? then : $"CASE WHEN {test} THEN {then} ELSE {otherwise} END";

    private static string TextOf(TextLevel level) => SqlPrinter.TextOf(level.Input);

    private static IEnumerable<(string Literal, int Code)> TextsOf(TextLevel level) =>
        level.Codes.Where(pair => CanHold(pair.Key)).Select(pair => (Literal(pair.Key), pair.Value));

    private static string Case(
        string? subject,
        IEnumerable<(string Test, string Value)> cases,
        Func<int, string> valueOf
    )
    {
        string otherwise = valueOf(Step.NoCode);
        List<string> clauses = [];
        long length = 0;
        bool hasOneValue = true;
        foreach ((string test, string value) in cases)
        {
            clauses.Add($"WHEN {test} THEN {value}");
            hasOneValue &= value == otherwise;
            length += clauses[^1].Length;
            if (length > Limits.SqlLength)
                break;
        }

        // PostgreSQL would take a CASE that gives only NULL for text.
        if (hasOneValue && length <= Limits.SqlLength)
            return otherwise;

        if (otherwise != "NULL")
            clauses.Add($"ELSE {otherwise}");
        string gap = length > LineLength ? "\n      " : " ";
        return $"{(subject is null ? "CASE" : $"CASE {subject}")}{gap}{string.Join(gap, clauses)} END";
    }

    // Any other number may be a rounding error away from its level, even if that is whole.
    private static bool IsExact(Step number) =>
        number switch
        {
            Operation { Operator: Operator.Sum } sum => sum.Operands.All(term => term is Lookup),
            Operation { Operator: Operator.Choice } choice => choice.Operands.Skip(1).All(IsExact),
            MathCall call => call.Function is nameof(Math.Floor) or nameof(Math.Ceiling),
            _ => number is InputNumber or Constant or Lookup,
        };

    private string OfNumber(NumberLevel level, Func<int, string> valueOf)
    {
        string x = print(level.Operands[0]);

        if (level.Keys.All(double.IsInteger) && IsExact(level.Operands[0]))
            return Case(x, level.Keys.Select((key, k) => (Number(key), valueOf(k))), valueOf);
        return Case(subject: null, level.Keys.Select((key, k) => (Near(key), valueOf(k))), valueOf);

        string Near(double key)
        {
            // Neighbours among large whole numbers are closer than the tolerance.
            double slack = Math.Min(Tolerance * Math.Abs(key), 0.25);
            return $"{x} BETWEEN {Number(key - slack)} AND {Number(key + slack)}";
        }
    }

    private string OfBand(Band band, Func<int, string> valueOf)
    {
        string x = print(band.Operands[0]);
        string[] values = [.. Enumerable.Range(0, band.Edges.Length + 1).Select(valueOf)];

        // Neighbours of one value share a clause, and the last band needs none if it has the value of no band.
        IEnumerable<int> ends = Enumerable.Range(0, band.Edges.Length).Where(k => values[k] != values[k + 1]);
        List<(string, string)> clauses = [.. ends.Select(k => (IsBelow(band.Edges[k]), values[k]))];
        if (values[^1] != valueOf(Step.NoCode))
            clauses.Add(($"{x} IS NOT NULL", values[^1]));
        return Case(subject: null, clauses, valueOf);

        // An edge just above a break is written as the break itself, which reads better and is never a denormal number.
        string IsBelow(double edge)
        {
            string before = Number(Math.BitDecrement(edge));
            bool isJustAboveBreak =
                double.IsFinite(edge) && (before.Length < Number(edge).Length || double.IsSubnormal(edge));
            return isJustAboveBreak && edge != 0 ? $"{x} <= {before}" : $"{x} < {Number(edge)}";
        }
    }
}
