using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>
/// Fits densities of several parameters. The formula's parts, split by |, go to the parameters in order, and a parameter
/// without a part has only an intercept.
/// </summary>
public static class Distributional
{
    /// <summary>Fits a formula such as "y ~ x + offset(log(t)) | z". Rows with a missing value are dropped.</summary>
    /// <typeparam name="TDensity">A declared density, such as <see cref="ZeroInflatedPoisson"/>.</typeparam>
    public static DistributionalFit Fit<TDensity>(Table data, string formula, FitOptions? options = null)
        where TDensity : IDensity, new() => Fit(new TDensity(), data, formula, options);

    /// <summary>Fits a formula such as "y ~ x + offset(log(t)) | z". Rows with a missing value are dropped.</summary>
    public static DistributionalFit Fit(IDensity density, Table data, string formula, FitOptions? options = null)
    {
        options = options?.Checked() ?? FitOptions.Default;
        ArgumentNullException.ThrowIfNull(data);
        DensityKernel kernel = density.Kernel.Checked();
        if (options.IsPenalised || options.IsConstrained || options.Firth || options.Solver != default)
        {
            throw Error.Request(
                $"A density of several parameters is fitted by maximum likelihood, with no penalty or constraint, by the default solver."
            );
        }

        int parameters = kernel.Parameters.Length;
        if (CountParts(formula) > parameters)
        {
            throw Error.Formula(
                $"The formula has {CountParts(formula)} parts, but the {kernel.Name} density has only "
                    + $"{Spelling.List(kernel.Parameters.Select(parameter => parameter.Name))}."
            );
        }
        return FitSample(
            SampleBuilder.From(data, formula, options, Responses.For(kernel), parameters: parameters),
            density,
            options
        );
    }

    /// <summary>
    /// The number of parts in a formula: one more than its bars that are outside brackets and quotes.
    /// </summary>
    /// <exception cref="LinkfitException">The formula cannot be parsed.</exception>
    public static int CountParts(string formula) => FormulaParts.Split(formula).Length;

    internal static DistributionalFit FitSample(Sample sample, IDensity density, FitOptions options)
    {
        if (sample.Design.Size > Limits.Coefficients)
            throw Limits.TooManyFor("A density of several parameters", sample.Design.Size);
        var log = new IterationLog(options);
        using var solver = new DensitySolver(sample, sample.Recipe!.Layout, density.Kernel, options.ForSolvers)
        {
            Visit = log.Visit,
            ComparesStarts = !Densities.IsBuiltIn(density),
        };
        DensitySolution found = solver.Solve(options.StartFor(sample.Design.Size));
        return new DistributionalFitBuilder(sample, density, options, found).Build(log);
    }
}
