using Linkfit.CompilerServices;
using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit.Fitting;

/// <summary>The observations of a fit, with the table and formula that they came from.</summary>
internal sealed record Sample(Design Design, double[] Y) : Observations(Design, Y)
{
    /// <summary>Just below 2⁵³, past which neighbouring whole numbers share a double.</summary>
    private const double LargestExactLabel = 9e15;

    /// <summary>From cbind. Otherwise a proportion's trials are its prior weight.</summary>
    public double[]? Trials { get; init; }

    /// <summary>The responses themselves, once a family's statistic has taken their place in Y.</summary>
    public double[]? Responses { get; init; }

    public Table? Table { get; init; }

    public Recipe? Recipe { get; init; }

    /// <summary>The rows of the table that were offered, before those with a gap were dropped.</summary>
    public RowSet Candidates { get; init; }

    /// <summary>Another column that the model uses, such as its strata.</summary>
    public string? Role { get; init; }

    public int DroppedRows { get; init; }

    /// <summary>What had to be assumed about the file and its cells.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Those of the notes that name the first of some rows.</summary>
    public IReadOnlyCollection<string> NotesOfRows { get; init; } = [];

    /// <summary>For streamed rows, finds another column of their source.</summary>
    public Func<string, PagedLabels>? StreamedLabels { get; init; }

    /// <summary>For a page of streamed rows, their pager.</summary>
    public Pager? Pager { get; private init; }

    /// <summary>Its rows a page at a time. Each lasts only until the next is asked for.</summary>
    public IEnumerable<Sample> Pages =>
        Rows.Paged is null ? [this] : Rows.Pages(Design.ReadsArrays).Select(page => On(page.Rows));

    public double TrialsOf(int row) => Trials?[row] ?? PriorOf(row);

    public double ResponseOf(int row) => (Responses ?? Y)[row];

    /// <summary>The sample as a family's formulas take it: with T(y) for y, if it declares a statistic.</summary>
    public Sample ForFamily(FamilyKernel family)
    {
        if (!family.HasStatistic || Responses is not null)
            return this;
        Func<double, double> statistic = family.Declared.NewStatistic();
        double[] values = Rows.Spread(i => statistic(Y[Rows[i]]));
        int row = Rows.FirstFailing(values, value => Math.Abs(value) <= Limits.Magnitude);
        if (row >= 0)
        {
            throw Error.Data(
                $"{PlaceOf(row)}: the response is {Y[row]}, whose statistic T under the {family.Name} family is {values[row]}. "
                    + $"It must be finite and at most 1e100: change the response's units, or remove the row."
            );
        }
        return this with { Y = values, Responses = Y };
    }

    /// <summary>The sample before <see cref="ForFamily"/>.</summary>
    public Sample AsObserved() => Responses is null ? this : this with { Y = Responses, Responses = null };

    public int[] AllColumns() => [.. Enumerable.Range(0, Design.Size)];

    public override Sample On(RowSet rows) =>
        this with
        {
            Design = Design.On(rows),
            Pager = Pager ?? Rows.Paged?.Pager,
        };

    /// <summary>A row's place, for a message.</summary>
    public string PlaceOf(int row) =>
        Table?.PlaceOf(row) ?? (Pager ?? Rows.Paged?.Pager)?.PlaceOf(row) ?? Message.Text($"Row {row + 1}");

    /// <summary>
    /// A value for each page. That of rows in memory is kept, and those of streamed rows are computed for each use.
    /// </summary>
    public IEnumerable<T> MapPages<T>(Func<Sample, T> map) => Rows.Paged is null ? [map(this)] : Pages.Select(map);

    /// <summary>Does some work on the rows, with no other thread moving them if they are streamed.</summary>
    public T Exclusively<T>(Func<T> work)
    {
        if (Rows.Paged is not { } paged)
            return work();
        lock (paged.Pager.Gate)
            return work();
    }

    public IEnumerable<FitWarning> InputWarnings() => Notes.Select(FitWarning.OfInput);

    /// <summary>
    /// The places of the rows in use, gathered by their value in a column, in order of first appearance.
    /// </summary>
    /// <param name="column">The labels.</param>
    /// <param name="role">What a group is called in a message, such as "cluster".</param>
    public int[][] GroupsBy(Column column, string role)
    {
        CheckLabels(column, role);
        int[]? codes = column.Labels?.Codes;
        return [.. Enumerable.Range(0, Rows.Count).GroupBy(LabelOf).Select(group => group.ToArray())];

        double LabelOf(int i) => codes?[Rows[i]] ?? column.Numbers[Rows[i]];
    }

    /// <summary>Refuses labels that are missing, or have lost digits.</summary>
    public void CheckLabels(Column column, string role)
    {
        if (column.Count != Rows.Total)
        {
            throw Error.Data(
                $"Column '{column.Name}' has {column.Count} rows, but the model's data have {Rows.Total}."
            );
        }

        int gap = Rows.All.FirstOrDefault(column.IsMissing, -1);
        if (gap >= 0)
        {
            throw Error.Data(
                $"{PlaceOf(gap)}, column '{column.Name}': the {role} is missing. Fill it in, or remove the row."
            );
        }

        bool goesByValue = column is { Kind: ColumnKind.Number, Labels: not { GoesBySpelling: true } };
        if (goesByValue && Rows.All.Any(row => Math.Abs(column.Numbers[row]) > LargestExactLabel))
        {
            throw Error.Data(
                $"Column '{column.Name}' has numbers of more than 15 digits, which may have lost the last ones "
                    + $"and so cannot name a {role}. Put a letter before them."
            );
        }
    }
}

/// <summary>A streamed column as labels.</summary>
/// <param name="Name">Its name.</param>
/// <param name="KeysOf">For each row of a page, a number that rows share just when they share a label, or NaN.</param>
/// <param name="Warnings">What was unclear in the labels.</param>
internal sealed record PagedLabels(string Name, Func<int, double[]> KeysOf, FitWarning[] Warnings);
