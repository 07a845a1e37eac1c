using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Streaming;

/// <summary>
/// Evaluates a formula on each page of a spool before it has been trained, to find its constants and its witnesses.
/// </summary>
internal sealed class PageSurvey : IWholeSource
{
    /// <summary>
    /// The first few complete rows are witnesses too, so that a small source is learnt from as it is in memory.
    /// </summary>
    private const int FirstWitnesses = 64;

    private readonly Spool spool;
    private readonly Formula formula;
    private readonly FitOptions options;
    private readonly Table schema;

    /// <param name="spool">The rows.</param>
    /// <param name="formula">A model, or a condition.</param>
    /// <param name="options">Names any frequencies.</param>
    /// <param name="candidates">The rows of each page that are on offer, or null for all.</param>
    public PageSurvey(Spool spool, Formula formula, FitOptions options, PageMarks[]? candidates)
    {
        this.spool = spool;
        this.formula = formula;
        this.options = options;
        Candidates = candidates;
        schema = spool.Read(page: 0, columns: []);
        Witnesses = new(spool);
        foreach (
            NameNode name in Expressions
                .SelectMany(node => node.Names)
                .Where(name => ColumnOf(name).Kind == ColumnKind.Date)
        )
        {
            Learnt.Dates.Add(name.Name);
        }
    }

    /// <summary>The constants found so far.</summary>
    public Learnt Learnt { get; } = new();

    public Witnesses Witnesses { get; }

    public long CompleteRows { get; private set; }

    /// <summary>Whether the formula is a condition, under R's logic of missing values.</summary>
    public bool IsCondition { get; init; }

    private PageMarks[]? Candidates { get; }

    private Node[] Expressions => [formula.Response, .. formula.Predictors];

    private Resources OneThread => new(Threads: 1, options.CancellationToken);

    public RowSet CandidatesOf(int page) =>
        Candidates?[page].RowsAmong(spool.RowsIn(page)) ?? RowSet.Whole(spool.RowsIn(page));

    public SpooledColumn ColumnOf(NameNode name) => spool.Find(formula.ColumnOf(name, schema).Name)!;

    public Points PointsOf(Node node, Func<Evaluator, double[]> valuesOf)
    {
        IEnumerable<Scope> pages = ReadAhead.Of(ScopesOf([node]), options.Resources);
        return new(pages.Select(scope => LearntConstants.PointsIn(scope, valuesOf(new(formula, scope)))));
    }

    /// <summary>Goes through the rows that have a value for a model, and for some other columns.</summary>
    public void FindWitnesses(Node[] roles, bool isProportion)
    {
        Node[] all = [.. Expressions, .. roles];
        Node[] subjects = [.. Expressions.Where(MayBeLabels)];
        Node[] withGaps =
        [
            .. all.Where(node => Nodes.HasOwnGaps(node) || node.Names.Any(name => ColumnOf(name).HasMissing)),
        ];
        Node[] needed = [.. subjects, .. withGaps, .. isProportion ? [formula.Response] : Array.Empty<Node>()];
        foreach ((int page, Scope offered) in ReadAhead.Of(ScopesOf(needed), options.Resources).Index())
        {
            RowSet rows = Gaps.RowsWithAll(withGaps, new(formula, offered));
            if (offered.Frequency is { } frequency)
                rows = rows.Where(row => frequency[row] > 0);

            Witnesses.Add(page, rows.All.Take(CompleteRows < FirstWitnesses ? FirstWitnesses : 1));
            CompleteRows += rows.Count;
            var evaluator = new Evaluator(formula, offered with { Rows = rows });
            foreach (Node subject in subjects)
                AddLevels(page, subject, evaluator);
            if (isProportion)
                AddSigns(page, evaluator);
            options.Progress?.Report(new("finding levels, page", page + 1, spool.PageCount));
        }
    }

    /// <summary>Adds a witness for each value of some columns, and for each page.</summary>
    public void FindWitnesses(NameNode[] columns)
    {
        foreach ((int page, Scope scope) in ScopesOf(columns).Index())
        {
            Witnesses.Add(page, scope.Rows.All.Take(1));
            foreach (NameNode name in columns)
                AddValues(page, name, new(formula, scope));
        }
    }

    private IEnumerable<Scope> ScopesOf(IEnumerable<Node> nodes)
    {
        string? frequency = options.Frequency is { } name && !IsCondition ? schema[name].Name : null;
        SpooledColumn[] columns =
        [
            .. nodes.SelectMany(node => node.Names).Select(ColumnOf),
            .. spool.Columns.Where(column => column.Name == frequency),
        ];
        for (int page = 0; page < spool.PageCount; page++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            Table table = spool.Read(page, columns);
            yield return new(table, CandidatesOf(page), Learnt, IsTraining: false)
            {
                Whole = this,
                IsCondition = IsCondition,
                Frequency = frequency is null ? null : table[frequency].Numbers,
                Resources = OneThread,
            };
        }
    }

    // Arithmetic on plain numbers has no levels, and need not be computed yet.
    private bool MayBeLabels(Node node) =>
        node switch
        {
            NameNode name => ColumnOf(name).Kind == ColumnKind.Text,
            TextNode => true,
            CallNode call when FactorFunctions.TakesLabels(call) || call.Function == "cut" => true,
            _ => node.Children.Any(MayBeLabels),
        };

    private void AddLevels(int page, Node subject, Evaluator evaluator)
    {
        Values values = evaluator.Evaluate(subject);
        if (values is Labels or Numbers { Kind: ColumnKind.Boolean })
        {
            Witnesses.AddNewLevels(
                page,
                subject.Label,
                evaluator.Factors.AsLabels(subject, values),
                evaluator.Scope.Rows
            );
        }
        foreach (NameNode name in subject is NameNode ? [] : ColumnUse.LabelsIn(subject))
            AddValues(page, name, evaluator);
    }

    private void AddValues(int page, NameNode name, Evaluator evaluator)
    {
        evaluator = evaluator.On(Gaps.RowsWith(name, evaluator));
        Witnesses.AddNewLevels(
            page,
            name.Label,
            evaluator.Factors.AsLabels(name, evaluator.EvaluateAsLabels(name)),
            evaluator.Scope.Rows
        );
    }

    // A binary response may be −1 and 1, but only if it is so in every row.
    private void AddSigns(int page, Evaluator evaluator)
    {
        if (evaluator.Evaluate(formula.Response) is not Numbers { Data: var y })
            return;

        int[] kinds = Array.ConvertAll(y, value => value switch
            {
                -1 => 0,
                1 => 1,
                _ => 2,
            });
        Witnesses.AddNewLevels(page, "~", new(kinds, ["-1", "1", "other"]), evaluator.Scope.Rows);
    }
}
