using Linkfit.CompilerServices;
using Linkfit.Fitting;

namespace Linkfit;

/// <summary>
/// Fits generalized linear models. Bad input throws a <see cref="LinkfitException"/>; a hard fit returns with warnings.
/// </summary>
public static class Glm
{
    /// <summary>Fits a formula such as "y ~ x + factor(g)" to a table. Rows with a missing value are dropped.</summary>
    /// <typeparam name="TFamily">A declared family, such as <see cref="Poisson"/>.</typeparam>
    public static GlmFit Fit<TFamily>(IDataSource data, string formula, FitOptions? options = null)
        where TFamily : IFamily, new() => Fit(new TFamily(), data, formula, options);

    /// <summary>Fits a formula such as "y ~ x + factor(g)" to a table. Rows with a missing value are dropped.</summary>
    public static GlmFit Fit(IFamily family, IDataSource data, string formula, FitOptions? options = null)
    {
        options = options?.Checked() ?? FitOptions.Default;
        ArgumentNullException.ThrowIfNull(data);
        FamilyKernel kernel = family.Kernel.Checked();
        if (data is IStreamsRows streamed)
            return streamed.WithSample(kernel, formula, options, sample => Whole(Fitter.Fit(sample, family, options)));
        if (data is not Table table)
            return ((IFitsInPlace)data).Fit(family, formula, options);
        Sample sample = SampleBuilder.From(table, formula, options, Responses.For(kernel));
        return Fitter.Fit(sample, family, options);
    }

    /// <summary>Fits a formula at each of a falling sequence of penalties, each fit starting from the last.</summary>
    /// <param name="family">The family. A negative binomial's size must be given.</param>
    /// <param name="data">The rows.</param>
    /// <param name="formula">The model.</param>
    /// <param name="lambdas">
    /// The strengths. By default 100, falling to a ten-thousandth of the least that zeroes every slope.
    /// </param>
    /// <param name="lassoShare">
    /// The lasso is this share of each strength and the ridge the rest, as with glmnet's alpha.
    /// </param>
    /// <param name="options">Any other options. Its own ridge and lasso must be 0.</param>
    public static IReadOnlyList<PathStep> FitPath(
        IFamily family,
        Table data,
        string formula,
        IEnumerable<double>? lambdas = null,
        double lassoShare = 1,
        FitOptions? options = null
    )
    {
        options = options?.Checked() ?? FitOptions.Default;
        Sample sample = SampleBuilder.From(data, formula, options, Responses.For(family.Kernel.Checked()));
        return PenaltyPath.Fit(sample, family, lambdas?.ToArray(), lassoShare, options);
    }

    /// <summary>
    /// The same for a <see cref="Table"/> or for streamed rows, which must stay open while the fits' likelihoods are
    /// read.
    /// </summary>
    /// <inheritdoc cref="FitPath(IFamily, Table, string, IEnumerable{double}, double, FitOptions)"/>
    public static IReadOnlyList<PathStep> FitPath(
        IFamily family,
        IDataSource data,
        string formula,
        IEnumerable<double>? lambdas = null,
        double lassoShare = 1,
        FitOptions? options = null
    )
    {
        options = options?.Checked() ?? FitOptions.Default;
        return data switch
        {
            Table table => FitPath(family, table, formula, lambdas, lassoShare, options),
            IStreamsRows streamed => streamed.WithSample(family.Kernel.Checked(), formula, options, sample =>
                PenaltyPath.Fit(sample, family, lambdas?.ToArray(), lassoShare, options)
            ),
            _ => throw Error.Request($"A path of penalties cannot be fitted in a database. Stream its rows."),
        };
    }

    /// <summary>Fits a ready model matrix. Each list has a value for each of its rows.</summary>
    /// <typeparam name="TFamily">A declared family, such as <see cref="Poisson"/>.</typeparam>
    public static GlmFit Fit<TFamily>(
        Design design,
        IReadOnlyList<double> y,
        FitOptions? options = null,
        IReadOnlyList<double>? weights = null,
        IReadOnlyList<double>? offset = null,
        IReadOnlyList<double>? frequency = null
    )
        where TFamily : IFamily, new() => Fit(new TFamily(), design, y, options, weights, offset, frequency);

    /// <summary>Fits a ready model matrix. Each list has a value for each of its rows.</summary>
    public static GlmFit Fit(
        IFamily family,
        Design design,
        IReadOnlyList<double> y,
        FitOptions? options = null,
        IReadOnlyList<double>? weights = null,
        IReadOnlyList<double>? offset = null,
        IReadOnlyList<double>? frequency = null
    )
    {
        options = options?.Checked() ?? FitOptions.Default;
        Sample sample = SampleBuilder.From(design, y.ToArray(), options, weights, offset, frequency);
        double[] response = Responses.InSupport(sample.Y, sample.Rows, family.Kernel.Checked(), "y", sample.PlaceOf);
        return Fitter.Fit(sample with { Y = response }, family, options);
    }

    // What is otherwise computed on first use is computed while the streamed rows are sure to be there.
    private static GlmFit Whole(GlmFit fit)
    {
        _ = fit.NullDeviance;
        _ = fit.LogLikelihood;
        return fit;
    }
}

/// <summary>Rows that come to the solver a page at a time.</summary>
internal interface IStreamsRows : IDataSource
{
    T WithSample<T>(FamilyKernel family, string formula, FitOptions options, Func<Sample, T> use);
}

/// <summary>Rows that stay where they are, and have the sums of each pass computed there.</summary>
internal interface IFitsInPlace : IDataSource
{
    GlmFit Fit(IFamily family, string formula, FitOptions options);
}
