using Linkfit.CompilerServices;
using Linkfit.Fitting;

namespace Linkfit.Sql;

/// <summary>
/// A model that is ready to fit in an engine: its checked rows, its design, and the totals that never change.
/// </summary>
internal sealed class SqlProblem
{
    /// <summary><see cref="GlmWarnings.WholeSuccessTolerance"/>, as a query spells it.</summary>
    private const string WholeSuccessTolerance = "1e-3";

    private readonly double startingIntercept;

    public SqlProblem(Connection connection, string source, IFamily family, string formula, FitOptions options)
    {
        Connection = connection;
        Family = family;
        Kernel = family.Kernel;
        Frame = new(connection, source, Kernel, formula, options);
        Survey.Check(Frame, Kernel, source);

        var batch = new Batch();
        Func<double> observations = batch.Sum(Frame.Frequency);
        Func<double> totalWeight = batch.Sum(Frame.Weight);
        Func<double> totalResponse = batch.Sum(Frame.Weight * Frame.Y);
        Func<double> saturatedLoss = batch.Sum(Frame.Weight * Kernel.Formulas(Frame.Y, 0, 1).SaturatedLoss);
        Func<double> fractionalRows = batch.Sum(HasFractionalSuccesses());
        Func<double> bindingOffset = AskForBindingOffset(batch, totalWeight);

        // The design runs the batch, so that one scan serves both.
        Design = new(Frame, isCentred: HasIntercept && !options.PenalizeIntercept, batch);
        if (Frame.RowsInUse.Count == 0)
            throw Error.Data($"{source} has no rows to fit: every weight is 0.");

        Observations = observations();
        SaturatedLoss = saturatedLoss();
        FractionalRows = fractionalRows();
        startingIntercept = StartingEta(totalResponse() / totalWeight()) - bindingOffset();
    }

    public Connection Connection { get; }

    public IFamily Family { get; }

    public FamilyKernel Kernel { get; }

    public SqlFrame Frame { get; }

    public SqlDesign Design { get; }
    public SqlNullModel NullModel => field ??= new(this);

    /// <summary>The sum of the frequencies of the rows in use.</summary>
    public double Observations { get; }

    public double SaturatedLoss { get; }

    /// <summary>How many rows have successes that are not whole, if the response is taken as a proportion.</summary>
    public double FractionalRows { get; }

    public string EngineName => Frame.Dialect.Name;

    public bool HasIntercept => Frame.Recipe.Formula.HasIntercept;

    public bool IsIntercept(int column) => column == 0 && HasIntercept;

    public int[] AllColumns() => [.. Enumerable.Range(0, Design.Size)];

    /// <summary>Coefficients that are all zero but for an intercept that suits the mean response.</summary>
    public double[] ConstantStart() => [.. AllColumns().Select(column => IsIntercept(column) ? startingIntercept : 0)];

    /// <summary>Xγ plus the offset.</summary>
    public SqlNumber Eta(double[] gamma)
    {
        SqlNumber eta = Design.Times(gamma);
        if (Frame.Offset is { } offset)
            eta += offset;
        return eta;
    }

    /// <summary>
    /// A row's loss above its least. Taken from the sums instead, the least would cancel their digits.
    /// </summary>
    public SqlNumber Excess(RowFormulas<SqlNumber> row) =>
        double.IsFinite(SaturatedLoss) ? row.Terms.Loss - row.SaturatedLoss : row.Terms.Loss;

    /// <summary>The deviance at a point of some total excess. Rounding is not allowed to make it negative.</summary>
    public double Deviance(double excess) =>
        Math.Max(0, double.IsFinite(SaturatedLoss) ? excess : excess - SaturatedLoss);

    private SqlNumber HasFractionalSuccesses()
    {
        const string Condition = $"abs({{0}} - round({{0}})) > {WholeSuccessTolerance} AND {{1}} < 1";
        SqlNumber successes = Frame.Y * Frame.TrialsOrWeight;
        return SqlNumber.Indicator(Condition, successes, Frame.Y);
    }

    /// <summary>
    /// The offset that the starting intercept must cancel: the one nearest an edge of η's domain, so that no row
    /// starts beyond that edge, or a typical one if there is no edge.
    /// </summary>
    private Func<double> AskForBindingOffset(Batch batch, Func<double> totalWeight)
    {
        SqlNumber offset = Frame.Offset ?? 0;
        Func<double> mean = batch.Mean(offset);
        Func<double> least = batch.Min(offset);
        Func<double> greatest = batch.Max(offset);
        if (double.IsFinite(Kernel.Domain.Low))
            return least;
        if (double.IsFinite(Kernel.Domain.High))
            return greatest;
        if (Kernel.Link != Link.Log || Frame.Offset is null)
            return mean;

        // The log of the mean exposure makes the start a Poisson's null model.
        Func<double> exposure = batch.Sum(Frame.Weight * SqlNumber.Exp(offset));
        return () => Math.Log(exposure() / totalWeight()) is var typical && double.IsFinite(typical) ? typical : mean();
    }

    private double StartingEta(double meanResponse)
    {
        double eta = Kernel.Domain.EtaOfMean(meanResponse);
        return Kernel.Domain.Contains(eta) ? eta : Kernel.Domain.Anchor;
    }
}
