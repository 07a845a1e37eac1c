namespace Linkfit.FSharp

// The core's types that a pipeline names, so that opening this namespace is enough.
type Link = Linkfit.Link
type Solver = Linkfit.Solver
type Sandwich = Linkfit.Sandwich
type IntervalMethod = Linkfit.IntervalMethod
type AnovaKind = Linkfit.AnovaKind
type Criterion = Linkfit.Criterion
type Monotonicity = Linkfit.Monotonicity
type WorkingCorrelation = Linkfit.WorkingCorrelation
type BootstrapKind = Linkfit.BootstrapKind
type LogLinearModel = Linkfit.LogLinearModel
type Dispersion = Linkfit.Dispersion
type GlmFit = Linkfit.GlmFit
type DistributionalFit = Linkfit.DistributionalFit
type CategoricalFit = Linkfit.CategoricalFit
