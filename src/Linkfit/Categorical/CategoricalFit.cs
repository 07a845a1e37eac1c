using Linkfit.Categorical;
using Linkfit.Fitting;
using Linkfit.Inference;

namespace Linkfit;

/// <summary>A fitted model of a response with several classes.</summary>
public sealed class CategoricalFit : ModelFit, IRefittable
{
    internal CategoricalFit(
        Estimates estimates,
        CategoricalModel model,
        Link link,
        string[] classes,
        Procedure? procedure
    )
        : base(estimates)
    {
        Model = model;
        Link = link;
        Classes = classes.AsReadOnly();
        Procedure = procedure;
    }

    /// <summary>The kind of model.</summary>
    public CategoricalModel Model { get; }

    /// <summary>The link: the logit for a multinomial model, and the identity for least squares.</summary>
    public Link Link { get; }

    /// <summary>The response's classes, in order.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>An ordinal model's θ, named as in "Low|Medium". Empty for the others.</summary>
    public CoefficientList Thresholds => field ??= new(Estimates.Wald(Coefficient.DefaultLevel).Skip(CoefficientCount));

    internal bool IsCumulative => Model is CategoricalModel.Ordinal or CategoricalModel.SeparateSlopes;

    /// <summary>The other kinds can predict a negative chance.</summary>
    internal bool HasProbabilities => Model is not (CategoricalModel.LeastSquares or CategoricalModel.SeparateSlopes);

    internal int ThresholdCount => IsCumulative ? Classes.Count - 1 : 0;

    internal override Procedure? Procedure { get; }

    /// <summary>For a fit of one likelihood that holds its rows.</summary>
    internal JointTraining? Training { get; init; }

    internal override Link LinkUsed => Link;

    internal override int CoefficientCount => Estimates.Names.Length - ThresholdCount;

    // Its classes are named beside their coefficients, and none is a success.
    internal override (string Failure, string Success)? BinaryLabels => null;

    internal override string Description =>
        Model switch
        {
            CategoricalModel.Multinomial => $"multinomial logit, against {Classes[0]}",
            CategoricalModel.Softmax => "multinomial softmax",
            CategoricalModel.Ordinal => $"ordinal, {Families.NameOf(Link)} link",
            CategoricalModel.SeparateSlopes => $"ordinal with separate slopes, {Families.NameOf(Link)} link",
            _ => "least squares on class indicators",
        };

    IRefits IRefittable.Refits(string purpose, CancellationToken cancellation) =>
        new ClassRefits(this, purpose, cancellation);

    /// <summary>A threshold counts as the intercept.</summary>
    internal override int ColumnOf(int j)
    {
        int width = Estimates.Recipe!.Names.Length;
        if (!IsCumulative)
            return j % width;
        return j < CoefficientCount ? 1 + j % (width - 1) : 0;
    }

    internal CategoricalFit With(Estimates estimates) =>
        new(estimates, Model, Link, [.. Classes], Procedure) { Training = Training };
}
