using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Formulas;

namespace Linkfit.Sql;

/// <summary>A model's response, weights and columns as SQL, over the rows that have all their values.</summary>
internal sealed class SqlFrame
{
    private readonly SourceColumns columns;
    private readonly Formula formula;
    private readonly Column? frequencyColumn;

    public SqlFrame(Connection connection, string source, FamilyKernel family, string formulaText, FitOptions options)
    {
        columns = new(connection, source);
        Column? weightColumn = options.Weights is null ? null : columns.Schema[options.Weights];
        frequencyColumn = options.Frequency is null ? null : columns.Schema[options.Frequency];
        Column[] roles = [.. new[] { weightColumn, frequencyColumn }.OfType<Column>()];
        formula = Frame.Parse(formulaText, columns.Schema, roles);

        IEnumerable<NameNode> names = formula.Response.Names.Concat(formula.PredictorNames);
        Column[] used = [.. names.Select(Find).Union(roles)];
        ColumnList = columns.ListOf(used);
        Node[] expressions = [formula.Response, .. formula.Predictors];
        columns.Optional = [.. used.Except(expressions.SelectMany(NamesOutsideMembership).Select(Find)).Except(roles)];
        PriorWeight = ReadWeight(options.Weights);
        Frequency = ReadWeight(options.Frequency);

        AllRows = columns.AllRows();
        CompleteRows = columns.RowsHaving(used);
        Scan observedRows = CompleteRowsWeighted(Frequency);

        var learnt = new Learnt { Reading = { Missing = connection.Missing } };
        var notes = new InputNotes();
        var levels = new SqlLevels(formula, Dialect, observedRows, learnt);
        IEnumerable<SqlValue> values = used.Except(columns.Optional).Select(columns.Read);
        levels.Prefetch([.. values.Where(value => value.Kind == ColumnKind.Text)]);
        if (observedRows.CountRows() == 0)
            throw NoRows(source, used);
        CompleteRows.DropConditionIfIdle(AllRows);
        var transforms = new SqlTransforms(formula, Dialect, RowsToLearnFrom, Frequency, learnt);
        Translator = new(formula, Dialect, new(formula, columns, levels, learnt, notes), levels, transforms);
        Factors = TranslateVariables(options);
        foreach ((int variable, SqlFactor factor) in Factors)
            Frame.RefuseIdentifier(formula, variable, factor.Levels.Length, observedRows.Count);
        Offset = formula.Offsets.Count == 0 ? null : SqlNumber.Sum([.. formula.Offsets.Select(Translator.Number)]);
        (Y, Trials) = TranslateResponse(family, options);
        SampleBuilder.CheckReferences(options, learnt, columns.Schema);
        Recipe = Recipe.Recall(formula, learnt);
        if (Recipe.Names.Length > Limits.Coefficients)
            throw Error.Limit($"The model has {Recipe.Names.Length} coefficients. The limit is {Limits.Coefficients}.");

        Weight = PriorWeight * Frequency * (Trials ?? 1);
        RowsInUse = CompleteRowsWeighted(Weight);
        Notes = [.. connection.Notes, .. notes.All];
    }

    public Dialect Dialect => columns.Dialect;

    public Translator Translator { get; }

    public Recipe Recipe { get; }

    /// <summary>What had to be assumed about the files and their cells.</summary>
    public string[] Notes { get; }

    /// <summary>The categorical variables, by their numbers in the formula.</summary>
    public Dictionary<int, SqlFactor> Factors { get; }

    public Scan AllRows { get; }

    /// <summary>The rows with a value in every column that the model reads.</summary>
    public Scan CompleteRows { get; }

    /// <summary>The complete rows of positive weight.</summary>
    public Scan RowsInUse { get; }

    /// <summary>The columns that the model reads, as a SELECT lists them.</summary>
    public string ColumnList { get; }

    public SqlNumber Y { get; private set; }

    public SqlNumber PriorWeight { get; }

    public SqlNumber Frequency { get; }

    /// <summary>Successes plus failures, when the response is a cbind() of them.</summary>
    public SqlNumber? Trials { get; }

    /// <summary>The trials behind a proportion, which are its prior weight unless the response gives them.</summary>
    public SqlNumber TrialsOrWeight => Trials ?? PriorWeight;

    /// <summary>The product of the prior weight, the frequency and the trials.</summary>
    public SqlNumber Weight { get; }

    public SqlNumber? Offset { get; }

    /// <summary>Turns a response of −1 and 1 into one of 0 and 1.</summary>
    public void RecodeSignedResponse() => Y = (Y + 1) / 2;

    private static LinkfitException NoRows(string source, Column[] used)
    {
        string names = Spelling.List(used.Select(column => $"'{column.Name}'"));
        return Error.Data($"{source} has no rows to fit: it is empty, or each row lacks a value in {names}.");
    }

    private static IEnumerable<NameNode> NamesOutsideMembership(Node node) =>
        node switch
        {
            NameNode name => [name],
            _ when Nodes.IsMembership(node) => [],
            _ => node.Children.SelectMany(NamesOutsideMembership),
        };

    private Column Find(NameNode name) => formula.ColumnOf(name, columns.Schema);

    /// <summary>A column of weights or frequencies, or 1 when none is named.</summary>
    private SqlNumber ReadWeight(string? name)
    {
        if (name is null)
            return 1;
        SqlValue value = columns.Read(columns.Schema[name]);
        if (value.Kind == ColumnKind.Text)
            throw Error.Data($"Column '{name}' holds text, so it cannot be a weight or a frequency.");
        return value.Only;
    }

    private Scan CompleteRowsWeighted(SqlNumber weight) =>
        weight.IsOne ? CompleteRows : CompleteRows.WherePositive(weight);

    // As in memory, constants are learnt also from the rows that are dropped for another column's gaps.
    private Scan RowsToLearnFrom(Node node)
    {
        Column[] ownColumns = [.. node.Names.Select(Find)];
        return columns.RowsHaving(frequencyColumn is null ? ownColumns : [.. ownColumns, frequencyColumn]);
    }

    /// <summary>Translates every variable of the terms, and returns those that are factors.</summary>
    private Dictionary<int, SqlFactor> TranslateVariables(FitOptions options)
    {
        Dictionary<int, SqlFactor> factors = [];
        foreach (int variable in formula.Variables)
        {
            Node node = formula.Variable(variable);
            if (Translator.Translate(node).IsCategorical)
                factors[variable] = FactorOf(node, options);
        }
        return factors;
    }

    private (SqlNumber Y, SqlNumber? Trials) TranslateResponse(FamilyKernel family, FitOptions options)
    {
        Node response = formula.Response;
        SqlValue value = Translator.Translate(response);
        if (family.Support != Support.Proportion)
            return (Translator.Number(response), Trials: null);
        if (response is CallNode { Function: "cbind" } && value.Columns is [var successes, var failures])
            return (successes / (successes + failures), successes + failures);
        if (value.IsNumeric)
            return (Translator.Number(response), Trials: null);

        SqlFactor labels = FactorOf(response, options);
        if (labels.Levels.Length != 2)
        {
            throw Error.Data(
                $"The response {response.Label} has {labels.Levels.Length} labels ({Spelling.List(labels.Levels)}), "
                    + $"but the {family.Name} family needs two."
            );
        }
        SqlNumber isSecondLabel = SqlNumber.Indicator("{0} = 2", labels.Place);
        return (isSecondLabel, Trials: null);
    }

    private SqlFactor FactorOf(Node node, FitOptions options) =>
        Translator.Factor(node, Evaluator.ReferenceLevelOf(node, options.ReferenceLevels));
}
