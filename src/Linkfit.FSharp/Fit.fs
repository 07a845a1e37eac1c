namespace Linkfit.FSharp

open Linkfit

/// Everything after the fit. The fit comes last, and what can be refused gives a Result.
[<RequireQualifiedAccess>]
module Fit =
    /// The fit laid out as R's summary() does.
    let summary (fit: #ModelFit) : string = fit.Summary()

    /// The coefficients with their tests and 95% intervals.
    let coefficients (fit: #ModelFit) : Estimate list = Results.estimates fit.Coefficients

    /// The coefficient of a name, or of "class: name".
    let tryCoefficient (name: string) (fit: #ModelFit) : Estimate option =
        name
        |> attempt (fun name -> Results.estimate fit.Coefficients[name])
        |> Result.toOption

    /// An ordinal model's thresholds.
    let thresholds (fit: CategoricalFit) : Estimate list = Results.estimates fit.Thresholds

    /// The negative binomial's size, if it was estimated.
    let size (fit: GlmFit) : Estimate option =
        Option.ofObj fit.Size |> Option.map Results.estimate

    /// The Tweedie's power, if it was estimated.
    let power (fit: GlmFit) : Estimate option =
        Option.ofObj fit.Power |> Option.map Results.estimate

    /// What to know before trusting the fit.
    let warnings (fit: #ModelFit) : Warning list = Warning.ofSeq fit.Warnings

    /// The residual deviance.
    let deviance (fit: GlmFit) : float = fit.Deviance

    /// The log-likelihood, which a quasi-family lacks.
    let logLikelihood (fit: #ModelFit) : float option = noneIfNaN fit.LogLikelihood

    /// Akaike's criterion.
    let aic (fit: #ModelFit) : float option = noneIfNaN fit.Aic

    /// Schwarz's criterion.
    let bic (fit: #ModelFit) : float option = noneIfNaN fit.Bic

    /// The estimates' covariance matrix.
    let covariance (fit: #ModelFit) : float[,] = fit.CovarianceMatrix()

    /// The iterations, if `Glm.trace` asked for them.
    let trace (fit: #ModelFit) : Iteration list = List.ofSeq fit.Trace

    /// The coefficients with Wald or profile intervals at a level such as 0.95.
    let intervals (method: IntervalMethod) (level: float) (fit: #ModelFit) : Result<Estimate list, FitError> =
        fit |> attempt (fun fit -> Results.estimates (fit.Intervals(level, method)))

    /// Odds, rate or hazard ratios with their intervals.
    let ratios (method: IntervalMethod) (level: float) (fit: #ModelFit) : Result<Estimate list, FitError> =
        fit |> attempt (fun fit -> Results.estimates (fit.Ratios(level, method)))

    /// The population's intercept, given the sampling rates of cases and controls.
    let caseControlIntercept (caseRate: float) (controlRate: float) (fit: GlmFit) : Result<Estimate, FitError> =
        fit
        |> attempt (fun fit -> Results.estimate (fit.CaseControlIntercept(caseRate, controlRate)))

    /// Each input row's empirical logit.
    let empiricalLogits (fit: GlmFit) : Result<EmpiricalLogit option list, FitError> =
        fit
        |> attempt (fun fit -> [ for row in fit.EmpiricalLogits() -> Results.empiricalLogit row ])

    /// The fit with a sandwich covariance.
    let withCovariance (kind: Sandwich) (fit: GlmFit) : Result<GlmFit, FitError> =
        fit |> attempt (fun fit -> fit.WithCovariance kind)

    /// The fit with a covariance clustered by a column.
    let withClusters (column: string) (fit: GlmFit) : Result<GlmFit, FitError> =
        fit |> attempt (fun fit -> fit.WithClusters column)

    /// The fit with a covariance clustered two ways.
    let withTwoWayClusters (first: string) (second: string) (fit: GlmFit) : Result<GlmFit, FitError> =
        fit |> attempt (fun fit -> fit.WithClusters(first, second))

    /// Fits again by GEE, with a working correlation within the clusters that a column names.
    let withCorrelation (cluster: string) (correlation: WorkingCorrelation) (fit: GlmFit) : Result<GlmFit, FitError> =
        fit |> attempt (fun fit -> fit.WithCorrelation(cluster, correlation))

    /// The same under AR(1), with each row's time in another column.
    let withCorrelationInTime (cluster: string) (time: string) (fit: GlmFit) : Result<GlmFit, FitError> =
        fit
        |> attempt (fun fit -> fit.WithCorrelation(cluster, WorkingCorrelation.AR1, time))

    /// The estimate of a GEE's working correlation.
    let correlation (fit: GlmFit) : float option = Option.ofNullable fit.Correlation

    /// Any bounds and monotone terms, and where they bind.
    let constraints (fit: GlmFit) : Constraint list = List.ofSeq fit.Constraints

    /// The joint Wald test of equations such as "2*a - b = 1".
    let waldTest (equations: string list) (fit: #ModelFit) : Result<TestResult, FitError> =
        fit |> attempt (fun fit -> fit.WaldTest(Seq.ofList equations))

    /// Tests the fit against a larger one.
    let compareWith (larger: #ModelFit) (smaller: #ModelFit) : Result<NestedTests, FitError> =
        smaller
        |> attempt (fun smaller -> Results.nestedTests (smaller.CompareWith larger))

    /// An analysis of deviance.
    let anova (kind: AnovaKind) (fit: GlmFit) : Result<AnovaRow list, FitError> =
        fit |> attempt (fun fit -> List.ofSeq (fit.Anova kind))

    /// Brant's test that an ordinal model's slopes are the same at every threshold.
    let proportionalOddsTest (fit: CategoricalFit) : Result<TestResult, FitError> = fit |> attempt _.ProportionalOddsTest()

    /// The usual pseudo-R² measures.
    let pseudoRSquared (fit: GlmFit) : Result<PseudoRSquared, FitError> = fit |> attempt _.PseudoRSquared()

    /// The deviance and Pearson tests, where they hold.
    let goodnessOfFit (fit: GlmFit) : Result<Goodness, FitError> =
        fit |> attempt (fun fit -> Results.goodness (fit.GoodnessOfFit()))

    /// Hosmer and Lemeshow's test in some number of groups.
    let hosmerLemeshow (groups: int) (fit: GlmFit) : Result<TestResult, FitError> =
        fit |> attempt (fun fit -> fit.HosmerLemeshow groups)

    /// Whether the responses vary more than a dispersion of 1 allows.
    let overdispersion (fit: GlmFit) : Result<Overdispersion, FitError> = fit |> attempt _.Overdispersion()

    /// The likelihood-ratio and Cameron–Trivedi tests of a Poisson model.
    let overdispersionTests (fit: GlmFit) : Result<OverdispersionTests, FitError> =
        fit |> attempt (fun fit -> fit.OverdispersionTests())

    /// Each input row's randomized quantile residual, from a seed.
    let quantileResiduals (seed: int) (fit: #ModelFit) : Result<float option list, FitError> =
        fit
        |> attempt (fun fit -> [ for value in fit.QuantileResiduals seed -> noneIfNaN value ])

    /// All residuals and measures of influence.
    let diagnostics (fit: GlmFit) : Result<Diagnostics, FitError> = fit |> attempt _.Diagnostics()

    /// One diagnostic for each input row, as in `Fit.byRow _.Leverage`.
    let byRow (measure: Diagnostics -> #seq<float>) (fit: GlmFit) : Result<float option list, FitError> =
        fit
        |> attempt (fun fit -> [ for value in measure (fit.Diagnostics()) -> noneIfNaN value ])

    /// Each new row's mean with its interval at a level, or None, and the warnings that say why.
    let predictAt (level: float) (data: Table) (fit: GlmFit) : Result<Predicted option list * Warning list, FitError> =
        fit
        |> attempt (fun fit ->
            let prediction = fit.Predict(data, level)
            Results.means prediction, Warning.ofSeq prediction.Warnings)

    /// Each new row's mean with its 95% interval, or None if it misses a value or has no determined mean.
    let predict (data: Table) (fit: GlmFit) : Result<Predicted option list, FitError> =
        predictAt 0.95 data fit |> Result.map fst

    /// As `predict`, on the scale of the linear predictor.
    let predictLink (data: Table) (fit: GlmFit) : Result<Predicted option list, FitError> =
        fit |> attempt (fun fit -> Results.linearPredictors (fit.Predict data))

    /// Each new row's quantile at a probability, such as 0.5 for the median.
    let predictQuantile (probability: float) (data: Table) (fit: GlmFit) : Result<float option list, FitError> =
        fit
        |> attempt (fun fit -> [ for value in fit.Predict(data).Quantile probability -> noneIfNaN value ])

    /// Each new row's probability of each class, and any warnings, such as that some are negative.
    let predictClasses (data: Table) (fit: CategoricalFit) : Result<Map<string, float> option list * Warning list, FitError> =
        fit
        |> attempt (fun fit ->
            let prediction = fit.Predict data
            Results.classProbabilities prediction, Warning.ofSeq prediction.Warnings)

    /// Saves the model as JSON.
    let save (path: string) (fit: #ModelFit) : Result<unit, FitError> =
        fit |> attempt (fun fit -> fit.Save path)

    /// Loads a GLM of a built-in family.
    let load (path: string) : Result<GlmFit, FitError> =
        path |> attempt (fun path -> SavedModels.Load<GlmFit> path)

    /// Loads a GLM of a family of one's own.
    let loadWith (family: IFamily) (path: string) : Result<GlmFit, FitError> =
        path |> attempt (fun path -> SavedModels.Load<GlmFit>(path, family))

    /// Loads a categorical model.
    let loadCategorical (path: string) : Result<CategoricalFit, FitError> =
        path |> attempt (fun path -> SavedModels.Load<CategoricalFit> path)

    /// The plots that suit the fit, each as SVG.
    let plots (fit: #ModelFit) : Plot list = List.ofSeq (fit.Plots())

    /// Writes a self-contained HTML report.
    let writeReport (path: string) (fit: #ModelFit) : Result<unit, FitError> =
        fit |> attempt (fun fit -> fit.WriteReport path)
