using Linkfit.Fitting;
using Linkfit.Matrices;

namespace Linkfit.Categorical;

/// <summary>A sample's rows gathered into strata, of which at least one has both a case and a control.</summary>
internal sealed class MatchedSets
{
    /// <summary>The recursion's steps for one evaluation, which is some minutes' work.</summary>
    private const double MaxWork = 1e11;

    /// <summary>Frequencies are written out, and the recursion takes a step for each member.</summary>
    private const double MaxMembers = 1e6;

    private readonly Sample sample;

    // For each stratum, the places of its rows among those in use.
    private readonly int[][] groups;

    // Whether each column varies within some mixed stratum.
    private readonly bool[] varies;

    public MatchedSets(Sample sample, Column labels)
    {
        this.sample = sample;
        groups = sample.GroupsBy(labels, "stratum");
        LabelWarnings = FitWarning.OfLabels(labels);
        if (groups.Sum(WorkOf) > MaxWork)
        {
            throw Error.Limit(
                $"The strata are too large for the exact conditional likelihood. "
                    + $"With strata this large, an ordinary logistic fit with factor({labels.Name}) is as good."
            );
        }

        Stratum[] strata = [.. ReadStrata()];
        Mixed = [.. strata.Where(stratum => stratum.IsMixed)];
        if (Mixed.Length == 0)
        {
            throw Error.Data(
                $"No stratum of '{labels.Name}' has both a case and a control, so there is nothing to fit."
            );
        }

        varies = new bool[sample.Design.Size];
        foreach (int column in Mixed.SelectMany(stratum => stratum.Columns))
            varies[column] = true;

        Predictors = [.. sample.AllColumns().Skip(sample.Design.HasIntercept ? 1 : 0)];
        IEnumerable<int[]> uninformative = groups.Where((_, s) => IsUninformative(strata[s]));
        UninformativeLabels = [.. uninformative.Select(group => labels.GetLabel(sample.Rows[group[0]])!)];
    }

    public int Count => groups.Length;

    /// <summary>What was unclear in the labels of the strata.</summary>
    public FitWarning[] LabelWarnings { get; }

    /// <summary>The strata that have both cases and controls, which alone enter the likelihood.</summary>
    public Stratum[] Mixed { get; }

    /// <summary>The design's columns but for an intercept, which the strata absorb.</summary>
    public int[] Predictors { get; }

    /// <summary>The labels of the strata that have only cases, only controls or identical predictors.</summary>
    public string[] UninformativeLabels { get; }

    /// <summary>Whether a column varies within none of the mixed strata.</summary>
    public bool IsConstantWithin(int column) => !varies[column];

    /// <summary>The differences within the mixed strata, whose rank says which coefficients are determined.</summary>
    public Design WithinDesign()
    {
        IEnumerable<IEnumerable<(int, double)>> differences = Mixed.SelectMany(
            stratum => stratum.Members,
            (stratum, member) => stratum.Entries(member.X)
        );
        return Design.FromSparseRows(SparseRows.Of(differences, sample.Design.Size), sample.Design.Bounds);
    }

    /// <summary>A text that two fits share just when they group their rows alike.</summary>
    public string Partition() => string.Join(';', groups.Select(group => string.Join(',', group)));

    // There are about cases × controls partial sums, each with a covariance over the members or the columns.
    private double WorkOf(int[] group)
    {
        double members = group.Sum(i => sample.FrequencyOf(sample.Rows[i]));
        double cases = group.Sum(i => sample.FrequencyOf(sample.Rows[i]) * sample.Y[sample.Rows[i]]);
        double width = Math.Min(members, sample.Design.Size);
        return members > MaxMembers ? double.PositiveInfinity : cases * (members - cases) * width * width;
    }

    private IEnumerable<Stratum> ReadStrata()
    {
        int[] rowsInOrder = [.. groups.SelectMany(group => group).Select(i => sample.Rows[i])];
        Design inOrder = sample.Design.On(sample.Rows with { List = rowsInOrder });
        using IEnumerator<List<(int Index, double Value)>> reader = RowPass.Entries(inOrder).GetEnumerator();
        var differences = new RowDifferences(sample.Design.Size);
        foreach (int[] group in groups)
        {
            foreach (int _ in group)
            {
                reader.MoveNext();
                differences.Add(reader.Current);
            }
            (int[] columns, double[][] rows) = differences.Take();
            yield return new(columns, MembersOf(group, rows));
        }
    }

    // A row with a frequency is a member that many times.
    private StratumMember[] MembersOf(int[] group, double[][] differences)
    {
        List<StratumMember> members = [];
        foreach ((int k, int i) in group.Index())
        {
            int row = sample.Rows[i];
            var member = new StratumMember(differences[k], sample.Offset?[row] ?? 0, IsCase: sample.Y[row] == 1);
            members.AddRange(Enumerable.Repeat(member, (int)sample.FrequencyOf(row)));
        }
        return [.. members];
    }

    private bool IsUninformative(Stratum stratum) =>
        !stratum.IsMixed || (Predictors.Length > 0 && stratum.Columns.Length == 0);
}
