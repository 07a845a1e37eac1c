using Linkfit.Formulas;

namespace Linkfit.Sql;

/// <summary>Asks the engine for an expression's distinct values, and makes a factor's levels of them.</summary>
/// <param name="formula">The formula, for messages.</param>
/// <param name="dialect">The engine's spelling.</param>
/// <param name="rows">The complete rows of positive frequency.</param>
/// <param name="learnt">Is told each factor's levels.</param>
internal sealed class SqlLevels(Formula formula, Dialect dialect, Scan rows, Learnt learnt)
{
    private readonly Dictionary<string, object[]> valuesBySql = [];

    /// <summary>Finds the labels of several columns of text in one scan, unless they are too many.</summary>
    public void Prefetch(SqlValue[] texts)
    {
        PrefetchByCode([.. texts.Where(text => text.Code is not null)]);
        PrefetchByText([.. texts.Where(text => text.Code is null).Select(text => text.Only)]);
    }

    // One number tells the column and the code.
    private void PrefetchByCode(SqlValue[] texts)
    {
        if (texts.Length == 0)
            return;
        SqlNumber[] tagged =
        [
            .. texts.Select(
                (text, k) => SqlNumber.Of(Message.Text($"({{0}} * {texts.Length} + {k})"), text.Code!.Value)
            ),
        ];
        ILookup<int, int> codes = rows.Distinct(tagged, limit: texts.Length * Limits.Coefficients)
            .Select(cell => (int)(double)cell)
            .ToLookup(tag => tag % texts.Length, tag => tag / texts.Length);
        foreach ((int k, SqlValue text) in texts.Index())
            valuesBySql[text.Only.Fragment.Inline(dialect)] = [.. codes[k].Select(code => text.Labels!.Levels[code])];
    }

    private void PrefetchByText(SqlNumber[] texts)
    {
        if (texts.Length == 0)
            return;
        SqlNumber[] tagged = [.. texts.Select((text, k) => SqlNumber.Of(Message.Text($"concat('{k}:', {{0}})"), text))];
        object[] found = rows.Distinct(tagged, Limits.Coefficients);
        if (found.Length > Limits.Coefficients)
            return;
        ILookup<string, object> byTag = found
            .Select(cell => ((string)cell).Split(':', count: 2))
            .ToLookup(parts => parts[0], object (parts) => parts[1]);
        foreach ((int k, SqlNumber text) in texts.Index())
            valuesBySql[text.Fragment.Inline(dialect)] = [.. byTag[Message.Text($"{k}")]];
    }

    /// <summary>
    /// The strings or doubles that an expression takes, in no order. Any but a prefetched one costs a scan.
    /// </summary>
    public object[] DistinctValues(Node node, SqlValue value)
    {
        string sql = value.Only.Fragment.Inline(dialect);
        if (!valuesBySql.TryGetValue(sql, out object[]? values))
        {
            values = rows.Distinct([value.Only], Limits.Coefficients);
            valuesBySql[sql] = values;
        }
        if (values.Length > Limits.Coefficients)
        {
            throw formula.Fault(
                node,
                $"{node.Label} has more than {Limits.Coefficients} levels, which is the limit on coefficients. "
                    + "If it holds numbers, some cell is not one.",
                ErrorKind.Limit
            );
        }
        return values;
    }

    /// <summary>The levels that the rows have, sorted as in memory, with any reference level first.</summary>
    public SqlFactor Factor(Node node, SqlValue value, string? reference)
    {
        bool isText = value.Kind == ColumnKind.Text;
        Level[] sorted = isText ? TextLevels(node, value) : NumericLevels(node, value);
        if (sorted.DistinctBy(level => level.Label).Count() < sorted.Length)
        {
            throw formula.Fault(
                node,
                $"{node.Label} has values that differ only past their 15th digit. Round them before they are levels.",
                ErrorKind.Data
            );
        }

        string[] sortedLabels = [.. sorted.Select(level => level.Label)];
        string? asked = value.Reference ?? reference;
        string? first = asked is null ? null : value.Labels?.LevelNamed(asked) ?? asked;
        string[] labels = FactorCoder.WithReferenceFirst(node, sortedLabels, first);
        learnt.Levels[node.Label] = labels;
        LearnCodes(value, labels);

        if (value is { Code: { } code, Labels: { } column })
            return new(labels, PlaceByCode(code, column.Levels, labels).Stored());

        Dictionary<string, string> literalOf = sorted.ToDictionary(level => level.Label, level => level.Literal);
        string[] literals = [.. labels.Select(label => literalOf[label])];
        return new(labels, SqlNumber.Of(dialect.Position(literals, areText: isText), value.Only).Stored());
    }

    /// <summary>The levels that the rows have, before any reference is put first.</summary>
    public string[] LabelsInUse(Node node, SqlValue value) =>
        Array.ConvertAll(value.Kind == ColumnKind.Text ? TextLevels(node, value) : NumericLevels(node, value), level =>
            level.Label
        );

    /// <summary>The labels that an expression has, in order, each with its spelling in a query.</summary>
    public Dictionary<string, string> LiteralsOfLabels(Node node, SqlValue value)
    {
        if (value.Labels is { } column)
            return column.Levels.ToDictionary(level => level, dialect.Text);

        Level[] levels = value.Kind == ColumnKind.Text ? TextLevels(node, value) : NumericLevels(node, value);
        return levels.DistinctBy(level => level.Label).ToDictionary(level => level.Label, level => level.Literal);
    }

    /// <summary>Learns how the column behind a value, if there is one, spells the levels that the model uses.</summary>
    public void LearnCodes(SqlValue value, IEnumerable<string> used)
    {
        if (value is { Source: { } name, Labels: { } column })
            learnt.Reading.LearnCodes(name.Name, column, used);
    }

    private SqlNumber PlaceByCode(SqlNumber code, string[] all, string[] used)
    {
        SqlNumber amongAll = SqlNumber.Of("({0} + 1)", code);
        if (used.SequenceEqual(all))
            return amongAll;
        Dictionary<string, int> placeOf = used.Index().ToDictionary(level => level.Item, level => level.Index + 1);
        string[] places = Array.ConvertAll(all, label => Message.Text($"{placeOf.GetValueOrDefault(label)}"));
        return SqlNumber.Of(dialect.Element(places), amongAll);
    }

    private Level[] TextLevels(Node node, SqlValue value)
    {
        IEnumerable<string> inUse = DistinctValues(node, value).OfType<string>();
        IEnumerable<string> sorted = value.Labels?.Levels.Intersect(inUse) ?? inUse.Order(LabelCollector.Order);
        return [.. sorted.Select(text => new Level(text, dialect.Text(text)))];
    }

    private Level[] NumericLevels(Node node, SqlValue value)
    {
        // A boolean has both levels, whichever the rows hold.
        bool isPlainBoolean = value is { Kind: ColumnKind.Boolean, IsFactor: false };
        double[] numbers = isPlainBoolean ? [0, 1] : [.. DistinctValues(node, value).Cast<double>().Order()];
        if (numbers.Any(number => double.IsFinite(number) && Math.Abs(number) > Spellings.LeastInexactInteger))
            throw FactorCoder.TooManyDigits(node);
        return [.. numbers.Select(number => new Level(ValueLabels.Of(value.Kind, number), SqlNumber.Literal(number)))];
    }

    /// <summary>A level as a coefficient's name shows it, and as a query spells it.</summary>
    private sealed record Level(string Label, string Literal);
}
