namespace Linkfit.Symbolic;

/// <summary>The names under which a family's formulas travel in its metadata, one "name = expression" a line.</summary>
internal static class Part
{
    // The members that a family declares.
    public const string A = "A";
    public const string B = "B";
    public const string Q = "Q";
    public const string Variance = "Variance";
    public const string G = "G";
    public const string InverseG = "InverseG";
    public const string T = "T";
    public const string LowestY = "LowestY";
    public const string HighestY = "HighestY";
    public const string LowestTheta = "LowestTheta";
    public const string HighestTheta = "HighestTheta";

    // The members that a density of several parameters declares.
    public const string Density = "Density";
    public const string Mean = "Mean";

    // What the generator derives from them for the checks.
    public const string QSlope = "QSlope";
    public const string ImpliedMean = "ImpliedMean";
    public const string ImpliedVariance = "ImpliedVariance";
    public const string LogDensity = "LogDensity";
    public const string ThetaLow = "ThetaLow";
    public const string ThetaHigh = "ThetaHigh";

    /// <summary>T(y) in the form that keeps its digits.</summary>
    public const string Statistic = "Statistic";

    public static readonly string[] BoundsOnY = [LowestY, HighestY];

    /// <summary>The members that a family need not declare.</summary>
    public static readonly string[] Optional = [T, LowestY, HighestY, LowestTheta, HighestTheta];

    /// <summary>What a class under other links takes from the one that declares the density.</summary>
    public static readonly string[] Inherited =
    [
        A,
        B,
        Q,
        Variance,
        Density,
        Mean,
        DeclaredParameter.ListName,
        .. Optional,
    ];

    public static Dictionary<string, Expr> Read(string metadata)
    {
        var parts = new Dictionary<string, Expr>();
        foreach (string line in metadata.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries))
        {
            string[] sides = line.Split('=');
            parts.Add(sides[0].Trim(), Expr.Parse(sides[1].Trim()));
        }
        return parts;
    }

    public static string Write(IEnumerable<KeyValuePair<string, Expr>> parts) =>
        string.Join("\n", parts.Select(part => $"{part.Key} = {part.Value.Key}"));
}
