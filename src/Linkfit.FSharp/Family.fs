namespace Linkfit.FSharp

open Linkfit

/// The built-in families under their default links. `Glm.link` chooses another.
[<RequireQualifiedAccess>]
module Family =
    /// The normal distribution, with the identity link.
    let gaussian: IFamily = Gaussian()

    /// The binomial distribution, with the logit link.
    let binomial: IFamily = Binomial()

    /// The binomial distribution, with the probit link.
    let probit: IFamily = Probit()

    /// The binomial distribution, with the complementary log-log link.
    let cloglog: IFamily = CLogLog()

    /// The Poisson distribution, with the log link.
    let poisson: IFamily = Poisson()

    /// The gamma distribution, with the inverse link.
    let gamma: IFamily = Gamma()

    /// The inverse Gaussian distribution, with the link 1/μ².
    let inverseGaussian: IFamily = InverseGaussian()

    /// Poisson regression with an estimated dispersion.
    let quasiPoisson: IFamily = QuasiPoisson()

    /// Logistic regression with an estimated dispersion.
    let quasiBinomial: IFamily = QuasiBinomial()

    /// The negative binomial distribution, with the log link and a size that the fit estimates.
    let negativeBinomial: IFamily = NegativeBinomial()

    /// The negative binomial distribution, with the log link and a given size.
    let negativeBinomialOfSize (size: float) : IFamily = NegativeBinomial size

    /// The Tweedie family, with the log link and the variance φ·μ^power.
    let tweedie (power: float) : IFamily = Tweedie power

    /// The Tweedie family, with the log link and a power that the fit estimates.
    let tweedieOfFreePower: IFamily = Tweedie()

    /// A family by the name that the command line knows it by.
    let named (name: string) : Result<IFamily, FitError> =
        attempt (fun name -> Families.Get name) name
