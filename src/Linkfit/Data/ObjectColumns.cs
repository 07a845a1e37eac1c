using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Reflection;

namespace Linkfit;

/// <summary>Columns from .NET values: records, data readers and typed files.</summary>
internal static class ObjectColumns
{
    /// <summary>The members of a record that become columns, and that trimming must therefore keep.</summary>
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    public const BindingFlags PublicInstance = BindingFlags.Public | BindingFlags.Instance;

    /// <summary>A column for each public property, and then for each public field.</summary>
    public static IEnumerable<Column> FromRecords<[DynamicallyAccessedMembers(Members)] T>(IEnumerable<T> records)
    {
        List<T> rows = [.. records];
        int firstNull = rows.FindIndex(row => row is null);
        if (firstNull >= 0)
            throw Error.Data($"Record {firstNull + 1} is null.");

        var columns = new List<Column>();
        foreach (PropertyInfo property in typeof(T).GetProperties(PublicInstance).Where(IsPlainGetter))
            columns.Add(From(property.Name, rows.Select(row => property.GetValue(row))));
        foreach (FieldInfo field in typeof(T).GetFields(PublicInstance))
            columns.Add(From(field.Name, rows.Select(row => field.GetValue(row))));

        if (columns.Count == 0)
            throw Error.Data($"{typeof(T).Name} has no public properties or fields to make columns of.");
        return columns;
    }

    public static IEnumerable<Column> FromReader(DbDataReader reader)
    {
        var collectors = new ValueCollector[reader.FieldCount];
        for (int j = 0; j < collectors.Length; j++)
            collectors[j] = new(reader.GetName(j));

        while (reader.Read())
        {
            for (int j = 0; j < collectors.Length; j++)
                collectors[j].Add(reader.GetValue(j));
        }
        return collectors.Select(collector => collector.ToColumn());
    }

    public static Column From(string name, IEnumerable<object?> values)
    {
        var collector = new ValueCollector(name);
        foreach (object? value in values)
            collector.Add(value);
        return collector.ToColumn();
    }

    /// <summary>A value's kind and, unless that is text, its number. Times become seconds, and dates days.</summary>
    public static (ColumnKind Kind, double Number) Classify(object value) =>
        value switch
        {
            double number => Number(number),
            decimal exact => Number(Decimals.NearestDouble(exact)),
            float or int or long or short or byte or sbyte or uint or ulong or ushort => Number(ToDouble(value)),
            Half half => Number((double)half),
            BigInteger whole => Number((double)whole),
            TimeSpan span => Number(span.TotalSeconds),
            TimeOnly time => Number(time.ToTimeSpan().TotalSeconds),
            bool truth => (ColumnKind.Boolean, truth ? 1 : 0),
            DateTime time => Date((time - DateTime.UnixEpoch).TotalDays),
            DateTimeOffset time => Date((time - DateTimeOffset.UnixEpoch).TotalDays),
            DateOnly date => Date(date.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber),
            _ => (ColumnKind.Text, double.NaN),
        };

    public static bool IsPlainGetter(PropertyInfo property) =>
        property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0;

    private static (ColumnKind, double) Number(double value) => (ColumnKind.Number, value);

    private static (ColumnKind, double) Date(double daysSince1970) => (ColumnKind.Date, daysSince1970);

    private static double ToDouble(object primitive) => Convert.ToDouble(primitive, CultureInfo.InvariantCulture);
}
