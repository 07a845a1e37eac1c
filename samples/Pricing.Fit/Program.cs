// Fits how often a policy claims and what a claim costs, checks both on other policies, and saves them for Pricing.Service.
using System.Globalization;
using Linkfit;
using Pricing.Fit;

if (args is not [string folder])
{
    Console.Error.WriteLine("Give the folder for the models, such as samples/Pricing.Service/models.");
    return 2;
}
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

Policy[] policies = Portfolio.Simulate(count: 100_000, seed: 1);
Table training = Table.From(policies);
Table claimants = Table.From(policies.Where(policy => policy.Claims > 0));

GlmFit frequency = Glm.Fit<Poisson>(training, "claims ~ ns(age, 4) + region + offset(log(exposure))");

// A mean of several claims is known better than one claim, so it weighs more.
GlmFit severity = Glm.Fit(
    Families.Get("gamma", "log"),
    claimants,
    "severity ~ log(power) + region",
    new() { Weights = "claims" }
);
Console.WriteLine($"{frequency.Summary()}\n\n{severity.Summary()}\n");

bool ageHelps = BeatsInCrossValidation(
    frequency,
    Glm.Fit<Poisson>(training, "claims ~ region + offset(log(exposure))")
);
bool isCalibrated = PaysForLaterClaims(frequency, severity, Portfolio.Simulate(count: 100_000, seed: 2));
if (!ageHelps || !isCalibrated)
{
    Console.Error.WriteLine("The models failed their checks, and were not saved.");
    return 1;
}

Directory.CreateDirectory(folder);
frequency.Save(Path.Combine(folder, "frequency.json"));
severity.Save(Path.Combine(folder, "severity.json"));
return 0;

static bool BeatsInCrossValidation(GlmFit model, GlmFit simpler)
{
    double deviance = model.CrossValidate(Folds.Of(5)).MeanDeviance;
    double simplerDeviance = simpler.CrossValidate(Folds.Of(5)).MeanDeviance;
    Console.WriteLine($"Cross-validated deviance: {deviance:F4} with age, and {simplerDeviance:F4} without");
    return deviance < simplerDeviance;
}

// On policies that neither model has seen, the premiums should add up to the cost of the claims.
static bool PaysForLaterClaims(GlmFit frequency, GlmFit severity, Policy[] later)
{
    const double Tolerance = 0.05;
    Scorer<Policy> claims = frequency.Scorer<Policy>();
    Scorer<Policy> cost = severity.Scorer<Policy>();
    double premiums = later.Sum(policy => claims.Mean(policy) * cost.Mean(policy));
    double paid = later.Sum(policy => policy.Claims * policy.Severity ?? 0);
    Console.WriteLine($"Later claims over their premiums: {paid / premiums:F3}");
    return Math.Abs(paid / premiums - 1) < Tolerance;
}
