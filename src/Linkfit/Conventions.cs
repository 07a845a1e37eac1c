namespace Linkfit;

/// <summary>What a fit and the code that scores it must agree on.</summary>
internal static class Conventions
{
    public const string InterceptName = "(Intercept)";

    /// <summary>A separating direction is scaled so that it wins a contest by more than this.</summary>
    public const double WinningMargin = 1;
}
