namespace Linkfit.Symbolic;

/// <summary>What <see cref="DeclarationChecks"/> can find wrong with a declaration.</summary>
internal enum Fault
{
    QNotMonotone,
    MeanIsNotTheta,
    VarianceNotPositive,
    LinkNotInverse,
    NotNormalised,
    Undefined,
    MeanOutsideSupport,
    NegativeB,
}
