using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using ParquetSharp;

namespace Linkfit.Formats;

/// <summary>What each of Parquet's types becomes: dates are days since 1970, and times of day are seconds.</summary>
internal static class ParquetTypes
{
    private const long NanosecondsPerSecond = 1_000_000_000;
    private const long NanosecondsPerDay = NanosecondsPerSecond * TimeSpan.SecondsPerDay;

    /// <summary>The Julian day of 1970-01-01. Impala and Spark count their 96-bit timestamps in Julian days.</summary>
    private const int JulianEpoch = 2_440_588;

    /// <summary>The largest power of ten that is exact as a double.</summary>
    private const int MaxExactScale = 22;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>
    /// The column, or null if it is part of a list or a structure, holds only bytes, or is of a type newer than the
    /// library.
    /// </summary>
    public static Column? Read(ParquetColumn column)
    {
        ColumnDescriptor descriptor = column.Descriptor;
        if (descriptor.MaxRepetitionLevel > 0 || descriptor.Path.ToDotVector().Length > 1)
            return null;

        using LogicalType? logical = KnownTypeOf(descriptor);
        if (logical is null)
            return null;

        return descriptor.PhysicalType switch
        {
            PhysicalType.Boolean => column.ReadNumbers<bool>(ColumnKind.Boolean, truth => truth ? 1 : 0),
            PhysicalType.Int32 => ReadIntegers<int>(column, logical, unsigned: value => (uint)value),
            PhysicalType.Int64 => ReadIntegers<long>(column, logical, unsigned: value => (ulong)value),
            PhysicalType.Int96 => ReadTimestamps<Int96>(column, NanosecondsOf, isUtc: false),
            PhysicalType.Float => column.ReadNumbers<float>(ColumnKind.Number, value => value, ShortestText),
            PhysicalType.Double => column.ReadNumbers<double>(ColumnKind.Number, value => value),
            PhysicalType.ByteArray => ReadByteArrays(column, logical),
            PhysicalType.FixedLenByteArray => ReadFixedBytes(column, logical),
            _ => null,
        };
    }

    private static LogicalType? KnownTypeOf(ColumnDescriptor descriptor)
    {
        try
        {
            return descriptor.LogicalType;
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static Column ReadIntegers<T>(ParquetColumn column, LogicalType logical, Func<T, ulong> unsigned)
        where T : unmanaged, IBinaryInteger<T>
    {
        switch (logical)
        {
            case DateLogicalType:
                return column.ReadNumbers<T>(ColumnKind.Date, double.CreateChecked);
            case TimestampLogicalType timestamp:
                long unit = NanosecondsIn(timestamp.TimeUnit);
                return ReadTimestamps<T>(
                    column,
                    value => Int128.CreateChecked(value) * unit,
                    timestamp.IsAdjustedToUtc
                );
            case TimeLogicalType time:
                double unitsPerSecond = NanosecondsPerSecond / NanosecondsIn(time.TimeUnit);
                return column.ReadNumbers<T>(ColumnKind.Number, value => double.CreateChecked(value) / unitsPerSecond);
            case DecimalLogicalType exact:
                return ReadDecimals<T>(column, BigInteger.CreateChecked, exact.Scale);
            case IntLogicalType { IsSigned: false }:
                return column.ReadNumbers<T>(
                    ColumnKind.Number,
                    value => unsigned(value),
                    value => Digits(unsigned(value))
                );
            default:
                return column.ReadNumbers<T>(ColumnKind.Number, double.CreateChecked, Digits);
        }
    }

    private static Column? ReadByteArrays(ParquetColumn column, LogicalType logical) =>
        logical switch
        {
            StringLogicalType or EnumLogicalType or JsonLogicalType => column.ReadLabels<ByteArray>(
                column.TextOf,
                value => (value.Pointer, value.Length)
            ),
            DecimalLogicalType exact => ReadDecimals<ByteArray>(
                column,
                value => new(column.BytesAt(value.Pointer, value.Length), isBigEndian: true),
                exact.Scale
            ),
            _ => null,
        };

    private static Column? ReadFixedBytes(ParquetColumn column, LogicalType logical)
    {
        int length = column.Descriptor.TypeLength;
        return logical switch
        {
            DecimalLogicalType exact => ReadDecimals<FixedLenByteArray>(column, UnscaledOf, exact.Scale),
            Float16LogicalType => column.ReadNumbers<FixedLenByteArray>(ColumnKind.Number, HalfOf),
            UuidLogicalType => column.ReadLabels<FixedLenByteArray>(UuidOf, value => (value.Pointer, length)),
            _ => null,
        };

        ReadOnlySpan<byte> BytesOf(FixedLenByteArray value) => column.BytesAt(value.Pointer, length);
        BigInteger UnscaledOf(FixedLenByteArray value) => new(BytesOf(value), isBigEndian: true);
        double HalfOf(FixedLenByteArray value) => (double)BinaryPrimitives.ReadHalfLittleEndian(BytesOf(value));
        ReadOnlySpan<char> UuidOf(FixedLenByteArray value) => new Guid(BytesOf(value), bigEndian: true).ToString();
    }

    private static Column ReadDecimals<T>(ParquetColumn column, Func<T, BigInteger> unscaledOf, int scale)
        where T : unmanaged
    {
        return column.ReadNumbers<T>(ColumnKind.Number, NearestDouble, value => DecimalText(unscaledOf(value), scale));

        // One division of two exact numbers rounds correctly. Otherwise the parser does.
        double NearestDouble(T value)
        {
            BigInteger unscaled = unscaledOf(value);
            bool areExact = Math.Abs((double)unscaled) < Spellings.LeastInexactInteger && scale <= MaxExactScale;
            return areExact
                ? (double)unscaled / double.Exp10(scale)
                : double.Parse(DecimalText(unscaled, scale), Invariant);
        }
    }

    private static string DecimalText(BigInteger unscaled, int scale)
    {
        string digits = Digits(BigInteger.Abs(unscaled)).PadLeft(scale + 1, '0');
        string sign = unscaled.Sign < 0 ? "-" : "";
        return sign + (scale == 0 ? digits : digits.Insert(digits.Length - scale, "."));
    }

    private static Column ReadTimestamps<T>(ParquetColumn column, Func<T, Int128> nanosecondsOf, bool isUtc)
        where T : unmanaged
    {
        return column.ReadNumbers<T>(ColumnKind.Date, DaysOf, TextOf);

        double DaysOf(T value)
        {
            (Int128 days, Int128 rest) = Int128.DivRem(nanosecondsOf(value), NanosecondsPerDay);
            return (double)days + (double)rest / NanosecondsPerDay;
        }

        string TextOf(T value) =>
            TimestampText(nanosecondsOf(value), isUtc) ?? ValueLabels.Of(ColumnKind.Date, DaysOf(value));
    }

    /// <summary>A time with every decimal of its second, or null outside the years 1 to 9999.</summary>
    private static string? TimestampText(Int128 nanoseconds, bool isUtc)
    {
        Int128 sinceYearOne = nanoseconds + (Int128)DateTime.UnixEpoch.Ticks * TimeSpan.NanosecondsPerTick;
        (Int128 seconds, Int128 fraction) = Int128.DivRem(sinceYearOne, NanosecondsPerSecond);
        Int128 ticks = seconds * TimeSpan.TicksPerSecond;
        if (sinceYearOne < 0 || ticks > DateTime.MaxValue.Ticks)
            return null;

        string whole = new DateTime((long)ticks).ToString("yyyy-MM-dd HH:mm:ss", Invariant);
        string decimals = Message.Text($".{fraction:D9}").TrimEnd('0').TrimEnd('.');
        return whole + decimals + (isUtc ? "Z" : "");
    }

    // The first two words are the nanoseconds within the day, and the third is the day.
    private static Int128 NanosecondsOf(Int96 value)
    {
        long withinDay = (long)value.B << 32 | (uint)value.A;
        return ((Int128)value.C - JulianEpoch) * NanosecondsPerDay + withinDay;
    }

    private static long NanosecondsIn(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Millis => 1_000_000,
            TimeUnit.Micros => 1_000,
            _ => 1,
        };

    private static string Digits<T>(T value)
        where T : IFormattable => value.ToString(format: null, Invariant);

    private static string ShortestText(float value) =>
        Digits(value).Replace("Infinity", "Inf", StringComparison.Ordinal);
}
