namespace Linkfit.Categorical;

/// <summary>Refuses the options that only a GLM takes.</summary>
internal static class CategoricalOptions
{
    /// <param name="options">As the user gave them.</param>
    /// <param name="model">What a message calls the model.</param>
    /// <param name="takesWeights">Whether the model takes prior weights as well as frequencies.</param>
    public static FitOptions Checked(FitOptions? options, string model, bool takesWeights = true)
    {
        options = options?.Checked() ?? FitOptions.Default;
        if (options.Lasso > 0 || options.Firth)
            throw Error.Request($"The {model} takes a ridge, but no lasso or Firth's method.");
        if (options.IsConstrained)
            throw Error.Request($"The {model} takes no bounds or monotone terms.");
        if (options.Weights is not null && !takesWeights)
            throw Error.Request($"The {model} takes frequencies, but no weights.");
        return options;
    }
}
