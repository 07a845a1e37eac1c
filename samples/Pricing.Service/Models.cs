using Linkfit;

namespace Pricing.Service;

/// <summary>How many claims a policy makes.</summary>
[GlmModel("models/frequency.json")]
internal static partial class Frequency;

/// <summary>What one claim costs.</summary>
[GlmModel("models/severity.json")]
internal static partial class Severity;

/// <summary>The expected claims of one year, the cost of each, and their product.</summary>
internal sealed record Quote(double Frequency, double Severity, double Premium);
