namespace Linkfit.Inference;

/// <summary>The fit of some of a model's columns. Its deviance is NaN if that fit failed.</summary>
internal readonly record struct Submodel(double Deviance, int Rank);

/// <summary>A fit that can also be made again with only some of its design's columns.</summary>
internal interface IRefits : IProfiledFit
{
    Submodel On(int[] columns);
}

/// <summary>A kind of fit that brings its own refits.</summary>
internal interface IRefittable
{
    /// <param name="purpose">What a message says needs them.</param>
    /// <param name="cancellation">Stops them.</param>
    IRefits Refits(string purpose, CancellationToken cancellation);
}
