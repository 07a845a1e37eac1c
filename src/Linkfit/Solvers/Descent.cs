using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>Why a solver stopped.</summary>
internal enum Outcome
{
    Converged,
    OutOfIterations,

    /// <summary>The information is singular, or too ill-conditioned for the means allowed.</summary>
    Singular,

    /// <summary>Step after step has run into the edge of the domain.</summary>
    Blocked,

    /// <summary>No step improves the likelihood.</summary>
    Stuck,

    Diverged,
}

/// <summary>Where one run of a solver stopped.</summary>
internal sealed record Descent(Outcome Outcome, Evaluation At, int Iterations)
{
    /// <summary>The factor of the information, from the methods that form it.</summary>
    public Factorisation? Factor { get; init; }

    /// <summary>The Newton step that would have come next.</summary>
    public double[]? Step { get; init; }

    /// <summary>
    /// At an optimum the last, tiny step is taken too, since it roughly doubles the digits for nothing.
    /// </summary>
    public double[] Beta => Outcome == Outcome.Converged && Step is not null ? At.Beta.Plus(Step) : At.Beta;

    /// <summary>This descent, with the iterations of another counted in.</summary>
    public Descent PlusIterationsOf(Descent other) => this with { Iterations = other.Iterations + Iterations };
}
