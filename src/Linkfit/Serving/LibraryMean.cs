using System.ComponentModel;
using System.Text.Json;
using Linkfit.Storage;

namespace Linkfit.CompilerServices;

/// <summary>A mean that has no formula, as prediction computes it. For the code that <see cref="GlmModelAttribute"/> makes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LibraryMean
{
    private readonly FamilyKernel? family;
    private readonly double dispersion;
    private readonly DensityKernel? density;

    internal LibraryMean(IFamily family, double dispersion)
    {
        this.family = family.Kernel;
        this.dispersion = dispersion;
    }

    internal LibraryMean(IDensity density) => this.density = density.Kernel;

    /// <summary>The mean of a family, provided that it behaves as the saved one did.</summary>
    /// <param name="family">An instance of it, or null for a built-in one.</param>
    /// <param name="saved">Its JSON in the saved model.</param>
    /// <param name="dispersion">The model's dispersion.</param>
    public static LibraryMean OfFamily(IFamily? family, string saved, double dispersion)
    {
        using JsonDocument document = JsonDocument.Parse(saved);
        return new(SavedFamily.Read(document.RootElement, family), dispersion);
    }

    /// <summary>The mean of a density, provided that it behaves as the saved one did.</summary>
    /// <param name="density">An instance of it, or null for a built-in one.</param>
    /// <param name="saved">Its JSON in the saved model.</param>
    public static LibraryMean OfDensity(IDensity? density, string saved)
    {
        using JsonDocument document = JsonDocument.Parse(saved);
        return new(SavedDensity.Read(document.RootElement, density));
    }

    /// <summary>The mean, given the one linear predictor.</summary>
    public double At(double eta) => family?.PredictedMean(eta, dispersion) ?? density!.Mean([eta]);

    /// <summary>The mean of a density, given each linear predictor.</summary>
    public double At(params double[] eta) => density!.Mean(eta);
}
