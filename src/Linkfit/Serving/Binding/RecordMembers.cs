using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using Linkfit.Compiling;

namespace Linkfit.Serving;

/// <summary>Finds the property or field of a record type that holds each column of a model.</summary>
/// <param name="record">The record, as the parameter of the scoring code.</param>
/// <param name="givenNames">The user's own choice of member for some columns.</param>
[RequiresUnreferencedCode(Scorers.NeedsReflection)]
[RequiresDynamicCode(Scorers.NeedsReflection)]
internal sealed class RecordMembers(ParameterExpression record, IReadOnlyDictionary<string, string>? givenNames)
{
    private readonly MemberInfo[] members = ReadableMembersOf(record.Type);
    private readonly Dictionary<string, MemberValue> values = [];

    public ParameterExpression Record => record;

    public MemberValue this[Input input] => values[input.Name];

    /// <summary>Binds a column to its member, and says what that holds.</summary>
    public ColumnKind Bind(InputNeed need)
    {
        MemberInfo member = Find(need.Name);
        MemberExpression access = Expression.MakeMemberAccess(record, member);
        if (MemberValues.Of(access) is not { } value || !Suits(value.Kind, need))
        {
            throw Error.Request(
                $"{record.Type.Name}.{member.Name} is of the type {(Nullable.GetUnderlyingType(access.Type) ?? access.Type).Name}, "
                    + $"but the model's column '{need.Name}' needs {Describe(need.Kind)}."
            );
        }
        values[need.Name] = value;
        return value.Kind;
    }

    /// <summary>Refuses a choice of member for a column that the model does not read, which must be a slip.</summary>
    public void RefuseUnusedNames()
    {
        if (givenNames?.Keys.FirstOrDefault(column => !values.ContainsKey(column)) is { } unused)
        {
            throw Error.Request(
                $"The model reads no column '{unused}'.{Spelling.Suggest(unused, values.Keys)} It reads {Spelling.List(values.Keys)}."
            );
        }
    }

    private static MemberInfo[] ReadableMembersOf(Type type)
    {
        // An interface does not list what it inherits.
        Type[] types = type.IsInterface ? [type, .. type.GetInterfaces()] : [type];
        IEnumerable<MemberInfo> all = types.SelectMany(own => own.GetMembers(ObjectColumns.PublicInstance));
        return [.. all.Where(IsReadable).DistinctBy(member => member.Name)];

        static bool IsReadable(MemberInfo member) =>
            member is FieldInfo || (member is PropertyInfo property && ObjectColumns.IsPlainGetter(property));
    }

    private static bool Suits(ColumnKind given, InputNeed need) =>
        (given, need.Kind) switch
        {
            (ColumnKind.Boolean, ColumnKind.Number) or (ColumnKind.Number, ColumnKind.Boolean) => true,
            (ColumnKind.Text, ColumnKind.Number) or (ColumnKind.Number, ColumnKind.Text) => need.IsNumericCode,
            _ => given == need.Kind,
        };

    private static string Describe(ColumnKind kind) =>
        kind switch
        {
            ColumnKind.Text => "a string, an enum or an F# union without fields",
            ColumnKind.Date => "a DateTime, a DateTimeOffset or a DateOnly",
            ColumnKind.Boolean => "a bool",
            _ => "a number",
        };

    private static string Simplified(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private MemberInfo Find(string column)
    {
        if (members.Length == 0)
        {
            throw Error.Request(
                $"{record.Type.Name} has no public property or field. If it is an F# record, it must not be private."
            );
        }

        string name = givenNames?.GetValueOrDefault(column) ?? column;
        if (Array.Find(members, member => member.Name == name) is { } exact)
            return exact;

        MemberInfo[] alike = Array.FindAll(members, member => Simplified(member.Name) == Simplified(name));
        if (alike is [var only])
            return only;

        string[] names = Array.ConvertAll(alike.Length > 0 ? alike : members, member => member.Name);
        string problem = alike.Length > 0 ? "several members that could be" : "no public property or field for";
        throw Error.Request(
            $"{record.Type.Name} has {problem} the model's column '{name}'.{Spelling.Suggest(name, names)} "
                + $"It has {Spelling.List(names)}. To choose one, pass a dictionary from columns to members."
        );
    }
}
