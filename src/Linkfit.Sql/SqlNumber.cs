using System.Globalization;
using Linkfit.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Sql;

/// <summary>
/// A number that the engine will compute. It is a kind of lanes, so running a family's generated formulas on it writes
/// them as SQL, with the same stable forms that the vector code has.
/// </summary>
internal readonly record struct SqlNumber(Fragment Fragment) : ILanes<SqlNumber>
{
    /// <summary>Whether it is the literal 1, as a weight is when none was given.</summary>
    public bool IsOne => Fragment.Template == "1e0";

    /// <summary>A double as every engine reads it.</summary>
    public static string Literal(double value)
    {
        if (double.IsNaN(value))
            return "(0e0 / 0e0)";
        if (double.IsInfinity(value))
            return value > 0 ? "(1e0 / 0e0)" : "(-1e0 / 0e0)";

        // An exponent makes every engine take it as a double, and not as a decimal.
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        return digits.Contains('E') ? digits : digits + "e0";
    }

    /// <summary>A template with {0}, {1} and so on standing for some numbers.</summary>
    public static SqlNumber Of(string template, params SqlNumber[] arguments) =>
        new(new Fragment(template, [.. arguments.Select(argument => argument.Fragment)]));

    /// <summary>1 where a condition on some numbers holds, and 0 elsewhere.</summary>
    public static SqlNumber Indicator(string condition, params SqlNumber[] numbers) =>
        If(condition, numbers, then: 1, otherwise: 0);

    /// <summary>Adds by halves, so that the brackets of a long sum do not nest deeply.</summary>
    public static SqlNumber Sum(ReadOnlySpan<SqlNumber> terms)
    {
        if (terms.Length == 0)
            return 0;
        if (terms.Length == 1)
            return terms[0];
        int half = terms.Length / 2;
        return Sum(terms[..half]) + Sum(terms[half..]);
    }

    // Two minus signs in a row would begin a comment, so a negative literal is bracketed. Adding 0 turns −0 into 0.
    public static implicit operator SqlNumber(double value) =>
        Of(value < 0 ? $"({Literal(value)})" : Literal(value + 0.0));

    public static SqlNumber operator +(SqlNumber a, SqlNumber b) => Of("({0} + {1})", a, b);

    public static SqlNumber operator -(SqlNumber a, SqlNumber b) => Of("({0} - {1})", a, b);

    public static SqlNumber operator *(SqlNumber a, SqlNumber b)
    {
        if (a.IsOne)
            return b;
        if (b.IsOne)
            return a;
        return Of("({0} * {1})", a, b);
    }

    public static SqlNumber operator /(SqlNumber a, SqlNumber b) => Of("({0} / {1})", a, b);

    public static SqlNumber operator -(SqlNumber x) => Of("(0e0 - {0})", x);

    public static SqlNumber Abs(SqlNumber x) => Of("abs({0})", x);

    public static SqlNumber Exp(SqlNumber x) => Of("exp({0})", x);

    public static SqlNumber Sqrt(SqlNumber x) => DialectFunction("sqrt", x);

    public static SqlNumber Log(SqlNumber x) => DialectFunction("ln", x);

    public static SqlNumber LogGamma(SqlNumber x) => DialectFunction("lgamma", x);

    public static SqlNumber NormalQuantile(SqlNumber p) => DialectFunction(Fn.NormalQuantile, p);

    public static SqlNumber Sin(SqlNumber x) => Of("sin({0})", x);

    public static SqlNumber Cos(SqlNumber x) => Of("cos({0})", x);

    public static SqlNumber Tan(SqlNumber x) => Of("tan({0})", x);

    public static SqlNumber Atan(SqlNumber x) => Of("atan({0})", x);

    public static SqlNumber MultiplyAdd(SqlNumber a, SqlNumber b, SqlNumber addend) =>
        Of("({0} * {1} + {2})", a, b, addend);

    public static SqlNumber WhereLess(SqlNumber a, SqlNumber b, SqlNumber then, SqlNumber otherwise) =>
        If("{0} < {1}", [a, b], then, otherwise);

    public static SqlNumber WhereZero(SqlNumber x, SqlNumber then, SqlNumber otherwise) =>
        If("{0} = 0", [x], then, otherwise);

    /// <summary>
    /// A function that has no vector form. A dialect that lacks it refuses it when the query is written.
    /// </summary>
    public static SqlNumber Map(SqlNumber x, Func<double, double> function) =>
        DialectFunction(function == ScalarFunctions.Gamma ? Fn.Gamma : Fn.Polygamma, x);

    /// <summary>
    /// Marks a costly number to be a column, so that it is computed once for each row and each use of it stays short.
    /// </summary>
    public SqlNumber Stored() => new(new Fragment("{0}", Fragment) { IsColumn = true });

    /// <summary>A function that each engine spells in its own way.</summary>
    private static SqlNumber DialectFunction(string name, SqlNumber x) =>
        new(new Fragment(template: "", x.Fragment) { Function = name });

    /// <summary>One value where a condition on some numbers holds, and another elsewhere.</summary>
    private static SqlNumber If(string condition, SqlNumber[] numbers, SqlNumber then, SqlNumber otherwise)
    {
        string thenPlaceholder = $"{{{numbers.Length}}}";
        string otherwisePlaceholder = $"{{{numbers.Length + 1}}}";
        return Of($"if({condition}, {thenPlaceholder}, {otherwisePlaceholder})", [.. numbers, then, otherwise]);
    }
}
