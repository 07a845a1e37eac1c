using static Linkfit.Symbolic.Finding;

namespace Linkfit.Symbolic;

/// <summary>
/// Tests a density of several parameters at a few sets of their values. As with <see cref="DeclarationChecks"/>, a check
/// that needs a constant is left to the first use.
/// </summary>
internal sealed class DensityChecks
{
    /// <summary>Far above the error of a sum or an integral, and far below that of a wrong formula.</summary>
    private const double MeanTolerance = 1e-4;

    // Off the round numbers where formulas are special. Each parameter starts at a different place in its list.
    private static readonly double[] Probabilities = [0.37, 0.61, 0.13, 0.83];
    private static readonly double[] Positives = [1.7, 3.1, 2.3, 5.3];
    private static readonly double[] Unbounded = [0.37, 0.83, 0.13, 1.7];

    private readonly PartEvaluator parts;
    private readonly Interpreter interpreter;
    private readonly DeclaredParameter[] parameters;
    private readonly ResponseRange? range;

    public DensityChecks(Dictionary<string, Expr> parts, SupportKind support, Interpreter interpreter)
    {
        this.parts = new(parts, interpreter);
        this.interpreter = interpreter;
        parameters = DeclaredParameter.ListIn(parts);
        range = ResponseRange.Of(support, this.parts);
    }

    private Trial[] Trials => field ??= RunTrials();

    public Finding? FirstError() => DeclarationChecks.CheckRange(range) ?? CheckDefined() ?? CheckMean();

    public Finding? FirstWarning() => CheckSign() ?? CheckTotal();

    private Trial[] RunTrials()
    {
        if (range is not { } responses || !parts.CanEvaluate(Part.Density))
            return [];
        return [.. Enumerable.Range(0, Probabilities.Length).Select(number => RunTrial(number, responses))];
    }

    private Trial RunTrial(int number, ResponseRange responses)
    {
        List<string> settings = [];
        foreach (DeclaredParameter parameter in parameters)
        {
            double[] values = parameter switch
            {
                { IsProbability: true } => Probabilities,
                { IsUnbounded: true } => Unbounded,
                _ => Positives,
            };
            double value = values[(number + parameter.Index) % values.Length];
            interpreter.Set(parameter.Symbol, value);
            settings.Add($"{parameter.Name} = {Text(value)}");
        }

        double[] samples = [.. responses.Samples()];
        ResponseDistribution distribution = DensityMass.DistributionOf(parts[Part.LogDensity], responses, interpreter);
        return new(string.Join(", ", settings), distribution.Total, distribution.MeanOf(y => y))
        {
            IsDefined = samples.Any(y => DensityAt(y) > 0),
            NegativeAt = samples.Where(y => DensityAt(y) < 0).Cast<double?>().FirstOrDefault(),
            DeclaredMean = parts.ValueOr(Part.Mean, double.NaN),
        };
    }

    private double DensityAt(double y) => interpreter.Set(Sym.Y, y).Evaluate(parts[Part.Density]);

    // A parameter on the whole line may have limits that its link does not state, so there one sound trial is enough.
    private Trial? FirstFailing(Func<Trial, bool> fails)
    {
        Trial[] defined = [.. Trials.Where(trial => trial.IsDefined)];
        bool mayHaveLimits = parameters.Any(parameter => parameter.IsUnbounded);
        return mayHaveLimits && !defined.All(fails) ? null : defined.FirstOrDefault(fails);
    }

    private Finding? CheckDefined()
    {
        const string Message =
            "Density is zero, negative or undefined at every point tried. Check its signs, the links and the Support.";
        return Trials.Length == 0 || Trials.Any(trial => trial.IsDefined)
            ? null
            : new(Fault.Undefined, Part.Density, Message);
    }

    private Finding? CheckMean()
    {
        if (Array.Find(Trials, HasOtherMean) is not { } wrong)
            return null;
        string message =
            $"Mean is {Text(wrong.DeclaredMean)} at {wrong.Settings}, but the density's mean is {Text(wrong.Mean)}. "
            + "Correct one of them, or remove Mean, which is optional.";
        return new(Fault.MeanIsNotTheta, Part.Mean, message);

        static bool HasOtherMean(Trial trial) =>
            Math.Abs(trial.Total - 1) < ResponseDistribution.TotalTolerance
            && Math.Abs(trial.DeclaredMean - trial.Mean) > MeanTolerance * (1 + Math.Abs(trial.Mean));
    }

    private Finding? CheckSign()
    {
        if (FirstFailing(trial => trial.NegativeAt is not null) is not { NegativeAt: { } y } wrong)
            return null;
        string message =
            $"Density is negative at y = {Text(y)}, with {wrong.Settings}. Check its signs, and the Support.";
        return new(Fault.NegativeB, Part.Density, message);
    }

    private Finding? CheckTotal()
    {
        if (FirstFailing(trial => !DensityMass.IsOne(trial.Total)) is not { } wrong)
            return null;
        string consequence = Trials.All(trial => DensityMass.IsOne(trial.Total / wrong.Total))
            ? "so the log-likelihood and AIC will be wrong. Check its constant factors, and the Support."
            : "so the estimates and standard errors may be wrong. Check the Support, and that it allows for any truncation.";
        return new(
            Fault.NotNormalised,
            Part.Density,
            $"The density totals {Text(wrong.Total)}, not 1, at {wrong.Settings}, {consequence}"
        );
    }

    private sealed record Trial(string Settings, double Total, double Mean)
    {
        public bool IsDefined { get; init; }

        public double? NegativeAt { get; init; }

        public double DeclaredMean { get; init; }
    }
}
