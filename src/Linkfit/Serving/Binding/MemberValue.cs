using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;
using Linkfit.Compiling;
using static System.Linq.Expressions.Expression;

namespace Linkfit.Serving;

/// <summary>A member of a record, as a model reads it.</summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Value">A string, which is null if it is missing, or else a double, which is NaN.</param>
/// <param name="Shown">An object for a message.</param>
internal sealed record MemberValue(ColumnKind Kind, Expression Value, Expression Shown);

/// <summary>Reads a member of any type that a column can have.</summary>
[RequiresUnreferencedCode(Scorers.NeedsReflection)]
[RequiresDynamicCode(Scorers.NeedsReflection)]
internal static class MemberValues
{
    /// <summary>Null if its type is none that a column can have.</summary>
    public static MemberValue? Of(Expression member)
    {
        if (PresenceOf(member) is not { } isPresent)
            return OfPlain(member);
        if (OfPlain(Property(member, "Value")) is not { } inner)
            return null;

        Expression missing = inner.Kind == ColumnKind.Text ? Constant(null, typeof(string)) : Constant(double.NaN);
        return new(
            inner.Kind,
            Condition(isPresent, inner.Value, missing),
            Condition(isPresent, inner.Shown, Constant(null, typeof(object)))
        );
    }

    // For a nullable value, or an F# option of either kind. Otherwise null.
    private static Expression? PresenceOf(Expression member) =>
        (member.Type.IsGenericType ? member.Type.GetGenericTypeDefinition().FullName : null) switch
        {
            "System.Nullable`1" => Property(member, "HasValue"),
            "Microsoft.FSharp.Core.FSharpOption`1" => ReferenceNotEqual(member, Constant(null)),
            "Microsoft.FSharp.Core.FSharpValueOption`1" => Property(member, "IsSome"),
            _ => null,
        };

    private static MemberValue? OfPlain(Expression member)
    {
        Type type = member.Type;
        Expression shown = Convert(member, typeof(object));
        if (type.IsEnum)
            return new(ColumnKind.Text, NameOfEnum(member), shown);
        if (type.GetNestedType("Tags") is { } tags && type.GetProperty("Tag") is { GetMethod.IsStatic: false } tag)
        {
            return IsPlainUnion(type, tags)
                ? new(ColumnKind.Text, NameAmong(Property(member, tag), tags, Constant("")), shown)
                : null;
        }

        if (type == typeof(DateOnly) || type == typeof(DateTimeOffset) || type == typeof(DateTime))
        {
            return new(
                ColumnKind.Date,
                Call(((Func<DateTime, double>)ScoringFunctions.DaysOf).Method, TimeOf(member)),
                shown
            );
        }

        // A message shows the number that such a value becomes, which may be why it is no level.
        if (ChangedNumberOf(member) is { } number)
            return new(ColumnKind.Number, number, Convert(number, typeof(object)));

        return Type.GetTypeCode(type) switch
        {
            TypeCode.String => new(ColumnKind.Text, member, shown),
            TypeCode.Char => new(ColumnKind.Text, Call(member, nameof(ToString), typeArguments: null), shown),
            TypeCode.Boolean => new(ColumnKind.Boolean, Condition(member, Constant(1.0), Constant(0.0)), shown),
            TypeCode.Decimal => new(ColumnKind.Number, Call(((Delegate)Decimals.NearestDouble).Method, member), shown),
            >= TypeCode.SByte and <= TypeCode.Double => new(ColumnKind.Number, Convert(member, typeof(double)), shown),
            _ => null,
        };
    }

    // As in a table, a narrow number is widened and a time is its seconds. Null for any other type.
    private static Expression? ChangedNumberOf(Expression member)
    {
        Type type = member.Type;
        if (type == typeof(float) || type == typeof(Half) || type == typeof(BigInteger))
            return Convert(member, typeof(double));
        if (type == typeof(TimeOnly))
            return ChangedNumberOf(Call(member, nameof(TimeOnly.ToTimeSpan), typeArguments: null));
        return type == typeof(TimeSpan) ? Property(member, nameof(TimeSpan.TotalSeconds)) : null;
    }

    private static Expression TimeOf(Expression date)
    {
        if (date.Type == typeof(DateOnly))
            return Call(date, nameof(DateOnly.ToDateTime), typeArguments: null, Constant(TimeOnly.MinValue));
        return date.Type == typeof(DateTimeOffset) ? Property(date, nameof(DateTimeOffset.UtcDateTime)) : date;
    }

    // A case without fields is a static property.
    private static bool IsPlainUnion(Type union, Type tags) =>
        tags.GetFields()
            .All(field => union.GetProperty(field.Name, BindingFlags.Public | BindingFlags.Static) is not null);

    // A value that has no name is the text of its number, which is no level and so is refused.
    private static SwitchExpression NameOfEnum(Expression member) =>
        NameAmong(
            Convert(member, Enum.GetUnderlyingType(member.Type)),
            member.Type,
            Call(member, nameof(ToString), typeArguments: null)
        );

    private static SwitchExpression NameAmong(Expression number, Type constants, Expression otherwise)
    {
        IEnumerable<SwitchCase> cases = constants
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .DistinctBy(field => field.GetRawConstantValue())
            .Select(field => SwitchCase(Constant(field.Name), Constant(field.GetRawConstantValue())));
        return Switch(number, otherwise, [.. cases]);
    }
}
