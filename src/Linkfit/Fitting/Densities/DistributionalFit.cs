using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>
/// A fitted density of several parameters. Standard errors come from the observed information of all the coefficients
/// together, and each coefficient names its <see cref="Coefficient.Parameter"/>.
/// </summary>
public sealed class DistributionalFit : ModelFit
{
    internal DistributionalFit(Estimates estimates, IDensity density, DensityTraining? training)
        : base(estimates)
    {
        Density = density;
        Training = training;
        Layout = estimates.Recipe!.Layout;
    }

    /// <summary>The density.</summary>
    public IDensity Density { get; }

    internal DensityTraining? Training { get; }

    internal PartLayout Layout { get; }

    internal override Procedure? Procedure =>
        Training is null
            ? null
            : field ??= new(Training.Sample, Training.Options, Responses.For(Density.Kernel), Fit: (sample, options) =>
                Distributional.FitSample(sample, Density, options)
            );

    internal override string Description =>
        $"{Density.Kernel.Description}, with {string.Join(", ", Density.Parameters.Select(WithLink))}";

    internal override Link LinkUsed => Density.Parameters[0].Link;

    /// <summary>The coefficients of one parameter, such as "mu".</summary>
    /// <exception cref="LinkfitException">The density has no such parameter.</exception>
    public CoefficientList CoefficientsOf(string parameter) =>
        new(Coefficients.Take(Layout.RangeOf(Density.Kernel.IndexOf(parameter))));

    internal override int ColumnOf(int j) => j;

    internal override string LabelInPart(string term, int part) => $"{Density.Parameters[part].Name}: {term}";

    /// <summary>The rows, for whatever must look at them again.</summary>
    internal DensityTraining Rows(string purpose) => Training ?? throw GlmFit.WithoutRows(purpose);

    /// <summary>Each parameter's η for the rows of a design: NaN where the training rows do not determine it.</summary>
    internal ParameterEtas EtasOf(Observations rows, Resources resources) =>
        new([
            .. Layout.All.Select(part =>
                Estimates
                    .Predictor.Within(Layout.RangeOf(part))
                    .OnNew(Layout.DesignOf(part, rows.Design), rows.OffsetOf(part), resources)
            ),
        ]);

    private static string WithLink(DensityParameter parameter) =>
        $"{parameter.Name} ({Families.NameOf(parameter.Link)} link)";
}

/// <summary>How a fit of a density was made.</summary>
internal sealed record DensityTraining(Sample Sample, FitOptions Options, Solution Solution);

/// <summary>For each parameter, the η of each row in use.</summary>
internal sealed record ParameterEtas(double[][] ByParameter)
{
    public double[] OfRow(int i) => Array.ConvertAll(ByParameter, etas => etas[i]);
}
