using System.ComponentModel;
using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>The inverse links onto (0, 1). For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Tails
{
    // A symmetric link is worked out at |η|. "Small" is then the lesser of θ and 1 − θ, which is computed directly so
    // that it keeps its digits, and "large" is the other.

    /// <summary>θ = 1 / (1 + e^−η).</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static Tails<T> Logit<T>(T eta)
        where T : struct, ILanes<T>
    {
        T distance = T.Abs(eta);
        T odds = T.Exp(-distance);
        T onePlusOdds = 1 + odds;
        T large = 1 / onePlusOdds;
        T small = odds * large;

        // −log(1 + odds), corrected for the rounding of the sum as in LaneMath.Log1p, but without another division.
        T roundingError = (onePlusOdds - 1) - odds;
        T logLarge = T.BoundsErrors ? -T.Log1p(odds) : roundingError * large - T.Log(onePlusOdds);
        T logSmall = logLarge - distance;

        // The slope is small · large.
        return Symmetric(eta, small, large, logSmall, logLarge, slopeOverSmall: large, slopeOverLarge: small);
    }

    /// <summary>θ = Φ(η).</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static Tails<T> Probit<T>(T eta)
        where T : struct, ILanes<T>
    {
        T logDensity = -0.5 * eta * eta - T.LogSqrtTwoPi;
        T density = T.Exp(logDensity);
        T millsRatio = T.MillsRatio(T.Abs(eta));
        T small = density * millsRatio;
        T large = 1 - small;

        // The small tail's logarithm and slope come from the ratio, so they stay finite where the tail underflows.
        return Symmetric(
            eta,
            small,
            large,
            logSmall: logDensity + T.Log(millsRatio),
            logLarge: T.Log1p(-small),
            slopeOverSmall: 1 / millsRatio,
            slopeOverLarge: density / large
        );
    }

    /// <summary>θ = ½ + arctan(η)/π.</summary>
    public static Tails<T> Cauchit<T>(T eta)
        where T : struct, ILanes<T>
    {
        T small = T.Atan(1 / T.Abs(eta)) / T.Pi;
        T large = 1 - small;
        T density = 1 / (T.Pi * (1 + eta * eta));
        return Symmetric(
            eta,
            small,
            large,
            logSmall: T.Log(small),
            logLarge: T.Log1p(-small),
            slopeOverSmall: density / small,
            slopeOverLarge: density / large
        );
    }

    /// <summary>θ = 1 − exp(−e^η).</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static Tails<T> CLogLog<T>(T eta)
        where T : struct, ILanes<T>
    {
        T hazard = T.Exp(eta);
        T complement = T.Exp(-hazard);
        T theta = -T.Expm1(-hazard);

        // The ratio tends to 1 as the hazard vanishes, so log θ = η + log(θ / hazard) stays finite where θ underflows.
        T thetaOverHazard = T.WhereZero(hazard, 1, theta / hazard);
        T logTheta = T.WhereLess(
            hazard,
            LaneMath.RoughLogTwo,
            then: eta + T.Log(thetaOverHazard),
            otherwise: T.Log1p(-complement)
        );

        // The slope is hazard · complement.
        return new(
            theta,
            complement,
            logTheta,
            logComplement: -hazard,
            slopeOverTheta: T.WhereZero(complement, 0, complement / thetaOverHazard),
            slopeOverComplement: hazard
        );
    }

    /// <summary>θ = exp(−e^−η).</summary>
    public static Tails<T> LogLog<T>(T eta)
        where T : struct, ILanes<T>
    {
        Tails<T> mirror = CLogLog(-eta);
        return new(
            theta: mirror.Complement,
            complement: mirror.Theta,
            logTheta: mirror.LogComplement,
            logComplement: mirror.LogTheta,
            slopeOverTheta: mirror.SlopeOverComplement,
            slopeOverComplement: mirror.SlopeOverTheta
        );
    }

    /// <summary>Gives the small tail to θ where η is negative, and to 1 − θ elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Tails<T> Symmetric<T>(
        T eta,
        T small,
        T large,
        T logSmall,
        T logLarge,
        T slopeOverSmall,
        T slopeOverLarge
    )
        where T : struct, ILanes<T> =>
        new(
            theta: T.WhereLess(eta, 0, small, large),
            complement: T.WhereLess(eta, 0, large, small),
            logTheta: T.WhereLess(eta, 0, logSmall, logLarge),
            logComplement: T.WhereLess(eta, 0, logLarge, logSmall),
            slopeOverTheta: T.WhereLess(eta, 0, slopeOverSmall, slopeOverLarge),
            slopeOverComplement: T.WhereLess(eta, 0, slopeOverLarge, slopeOverSmall)
        );
}
