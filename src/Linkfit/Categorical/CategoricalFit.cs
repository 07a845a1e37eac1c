using Linkfit.Fitting;

namespace Linkfit;

/// <summary>A fitted model of a response with several classes.</summary>
public sealed class CategoricalFit : ModelFit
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
}
