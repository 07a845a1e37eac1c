namespace Linkfit.FSharp

open Linkfit

/// The built-in densities of several parameters, for `Glm.fitDensity`. `Glm.link` chooses another link for the first.
[<RequireQualifiedAccess>]
module Density =
    /// A Poisson count with the mean mu, or with the chance zero an extra 0.
    let zeroInflatedPoisson: IDensity = ZeroInflatedPoisson()

    /// A negative binomial count with the mean mu and a size, or with the chance zero an extra 0.
    let zeroInflatedNegativeBinomial: IDensity = ZeroInflatedNegativeBinomial()

    /// 0 with the chance zero, and otherwise a positive Poisson count.
    let hurdlePoisson: IDensity = HurdlePoisson()

    /// 0 with the chance zero, and otherwise a positive negative binomial count.
    let hurdleNegativeBinomial: IDensity = HurdleNegativeBinomial()

    /// A share with the mean mu and the precision phi.
    let beta: IDensity = BetaDensity()

    /// Student's t with the centre mu, the scale sigma and df degrees of freedom.
    let studentT: IDensity = StudentTDensity()

    /// A normal amount with the mean mu and the standard deviation sigma, censored below at 0.
    let tobit: IDensity = Tobit()

    /// The normal distribution, with a formula for its variance phi.
    let gaussian: IDensity = GaussianDensity()

    /// The gamma distribution, with a formula for its dispersion phi.
    let gamma: IDensity = GammaDensity()

    /// The inverse Gaussian distribution, with a formula for its dispersion phi.
    let inverseGaussian: IDensity = InverseGaussianDensity()

    /// The negative binomial distribution, with a formula for its size.
    let negativeBinomial: IDensity = NegativeBinomialDensity()

    /// A density by the name that the command line knows it by.
    let named (name: string) : Result<IDensity, FitError> =
        attempt (fun name -> Densities.Get name) name
