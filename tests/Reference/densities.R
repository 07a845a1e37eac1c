# Simulates densities.csv and writes R's answers for it to densities.json. Run it from this folder.
suppressMessages({
  library(MASS); library(pscl); library(AER); library(mgcv); library(statmod); library(numDeriv); library(jsonlite)
})
set.seed(20261221)
n <- 300
d <- data.frame(x = round(rnorm(n), 3), z = round(runif(n, -1, 1), 3), g = sample(c("a", "b", "c"), n, TRUE),
                w = sample(1:4, n, TRUE) / 2, f = sample(1:3, n, TRUE), exposure = round(runif(n, 0.5, 2), 2), set = rep(1:50, each = 6))
signal <- with(d, 0.4 * x + c(a = 0, b = 0.3, c = -0.3)[g])
present <- rbinom(n, 1, plogis(0.7 - d$z))
d$visits <- present * rpois(n, d$exposure * exp(1 + signal))
d$bursts <- present * rnbinom(n, size = 2, mu = exp(1.5 + signal))
d$spread <- rnbinom(n, size = exp(0.7 + d$z), mu = exp(1.5 + signal))
d$share <- signif(rbeta(n, plogis(signal) * exp(2 + d$z), plogis(-signal) * exp(2 + d$z)), 5)
d$wild <- round(100 * (2 + signal + exp(0.5 * d$z) * rt(n, 3)), 2)
d$censored <- pmax(0, round(0.5 + signal + exp(0.3 * d$z) * rnorm(n), 3))
d$amount <- signif(rgamma(n, exp(1 + d$z), exp(1 + d$z) / exp(3 + signal)), 5)
d$premium <- signif(rTweedie(exp(2 + signal), p = 1.4, phi = 3), 5)
d$large <- signif(10 * runif(n)^(-1 / exp(1.3 + 0.2 * d$x)), 6)
d$life <- signif(rweibull(n, 1.7, exp(1 + signal)), 5)
d$capped <- sapply(exp(0.4 + signal), function(m) sample(0:3, 1, prob = dpois(0:3, m)))
d$hits <- rbinom(n, 12, rbeta(n, 4 * plogis(signal), 4 * plogis(-signal)))
d$twin <- round(ifelse(runif(n) < plogis(d$z), 4, d$x) + 0.7 * rnorm(n), 3)
borel <- function(y, m) exp(-m * y + (y - 1) * log(m * y) - lfactorial(y))
d$family <- sapply(exp(-1 + 0.4 * d$z), function(m) sample(1:300, 1, prob = borel(1:300, m)))
write.csv(d, "densities.csv", row.names = FALSE, quote = FALSE)

# Maximum likelihood from R's own densities: BFGS, and then Newton's method on Richardson's derivatives.
climb <- function(loss, start) {
  beta <- optim(start, loss, method = "BFGS", control = list(maxit = 2000, reltol = 1e-14, parscale = pmax(0.1, abs(start))))$par
  for (step in 1:4) beta <- beta - solve(curvature(loss, beta), grad(loss, beta))
  beta
}
curvature <- function(loss, beta) {
  unit <- pmax(1, abs(beta))
  hessian(function(step) loss(beta + step * unit), 0 * beta, method.args = list(eps = 0.02)) / outer(unit, unit)
}
ml <- function(log_density, parts, intercepts, offset = 0, weights = 1) {
  x <- lapply(parts, model.matrix, d)
  owner <- rep(seq_along(x), sapply(x, ncol))
  etas <- function(beta) lapply(seq_along(x), function(k) as.vector(x[[k]] %*% beta[owner == k]) + (k == 1) * offset)
  rows <- function(beta) weights * do.call(log_density, etas(beta))
  loss <- function(beta) -sum(rows(beta))
  beta <- suppressWarnings(climb(loss, replace(0 * owner, !duplicated(owner), intercepts)))
  list(beta = beta, loss = loss, rows = rows, etas = etas, vcov = solve(curvature(loss, beta)))
}
figures <- function(fit) list(estimate = fit$beta, stdError = sqrt(diag(fit$vcov)), logLikelihood = -fit$loss(fit$beta),
                              aic = 2 * fit$loss(fit$beta) + 2 * length(fit$beta))
inflated <- function(y, count, zero) log((y == 0) * plogis(zero) + plogis(-zero) * count(y))
hurdled <- function(y, count, zero) log(ifelse(y == 0, plogis(zero), plogis(-zero) * count(y) / (1 - count(0))))
poisson_of <- function(mu) function(y) dpois(y, exp(mu))
polya_of <- function(mu, size) function(y) dnbinom(y, mu = exp(mu), size = exp(size))
zip_density <- function(mu, zero) inflated(d$visits, poisson_of(mu), zero)
two <- list(~ x + g, ~z)
three <- c(two, ~1)

fits <- list(
  "zero-inflated-poisson" = ml(zip_density, two, c(1, 0), offset = log(d$exposure)),
  "hurdle-poisson" = ml(function(mu, zero) hurdled(d$visits, poisson_of(mu), zero), two, c(1, 0)),
  "zero-inflated-negative-binomial" = ml(function(mu, zero, size) inflated(d$bursts, polya_of(mu, size), zero), three, c(1, 0, 0)),
  "hurdle-negative-binomial" = ml(function(mu, zero, size) hurdled(d$bursts, polya_of(mu, size), zero), three, c(1, 0, 0)),
  "negative-binomial" = ml(function(mu, size) log(polya_of(mu, size)(d$spread)), two, c(1, 0)),
  beta = ml(function(mu, phi) dbeta(d$share, plogis(mu) * exp(phi), plogis(-mu) * exp(phi), log = TRUE), two, c(0, 2)),
  "student-t" = ml(function(mu, sigma, df) dt((d$wild - mu) / exp(sigma), exp(df), log = TRUE) - sigma, three, c(200, 4, 1)),
  tobit = ml(function(mu, s) ifelse(d$censored == 0, pnorm(0, mu, exp(s), log.p = TRUE), dnorm(d$censored, mu, exp(s), TRUE)), two, c(0, 0)),
  gaussian = ml(function(mu, phi) dnorm(d$wild, mu, exp(phi / 2), TRUE), two, c(200, 10)),
  gamma = ml(function(mu, phi) dgamma(d$amount, exp(-phi), exp(-phi - mu), log = TRUE), two, c(3, -1)),
  "inverse-gaussian" = ml(function(mu, phi) dinvgauss(d$amount, exp(mu), dispersion = exp(phi), log = TRUE), two, c(3, -3)),
  weighted = ml(zip_density, two, c(1, 0), weights = d$w * d$f),
  weibull = ml(function(scale, shape) dweibull(d$life, exp(shape), exp(scale), TRUE), two, c(1, 0.5)),
  betaBinomial = ml(function(mu, phi) {
    a <- plogis(mu) * exp(phi); b <- plogis(-mu) * exp(phi)
    lchoose(12, d$hits) + lbeta(d$hits + a, 12 - d$hits + b) - lbeta(a, b)
  }, two, c(0, 1)),
  mixture = ml(function(low, high, sigma, share) {
    log(plogis(-share) * dnorm(d$twin, low, exp(sigma)) + plogis(share) * dnorm(d$twin, high, exp(sigma)))
  }, list(~x, ~1, ~1, ~z), c(0, 4, 0, 0)),
  fewApart = ml(function(low, high, sigma, share) {
    y <- d$x + 4.5 * (d$set <= 5)
    log(plogis(-share) * dnorm(y, low, exp(sigma)) + plogis(share) * dnorm(y, high, exp(sigma)))
  }, list(~1, ~1, ~1, ~1), c(0, 4, 0, -2)),
  discreteWeibull = ml(function(q, shape) log(plogis(q)^(d$spread^exp(shape)) - plogis(q)^((d$spread + 1)^exp(shape))), two, c(2, 0)),
  pareto = ml(function(theta) theta + exp(theta) * log(10) - (exp(theta) + 1) * log(d$large), list(~x), 1),
  knownShape = ml(function(scale) dweibull(d$life, 1.7, exp(scale), TRUE), list(~x), 1),
  capped = ml(function(m) dpois(d$capped, exp(m), TRUE) - ppois(3, exp(m), log.p = TRUE), list(~x), 0),
  borel = ml(function(m) log(borel(d$family, exp(m))), list(~z), -1))
out <- list(fits = lapply(fits, figures))

# The packages that people use agree with these.
tight <- zeroinfl.control(reltol = 1e-14)
stopifnot(abs(coef(zeroinfl(visits ~ x + g + offset(log(exposure)) | z, d, control = tight)) - fits[[1]]$beta) < 1e-5,
          abs(logLik(hurdle(bursts ~ x + g | z, d, dist = "negbin")) - out$fits[[4]]$logLikelihood) < 1e-5)

zip <- fits[["zero-inflated-poisson"]]
scores <- jacobian(zip$rows, zip$beta)
errors <- function(meat) sqrt(diag(zip$vcov %*% meat %*% zip$vcov))
limit <- function(j, side) {
  held <- function(value) {
    loss <- function(rest) zip$loss(append(rest, value, j - 1))
    2 * (loss(climb(loss, zip$beta[-j])) - zip$loss(zip$beta)) - qchisq(0.95, 1)
  }
  uniroot(held, zip$beta[j] + side * c(1, 3) * sqrt(zip$vcov[j, j]), tol = 1e-10)$root
}
smaller <- ml(zip_density, list(~x, ~1), c(1, 0), offset = log(d$exposure))
added <- c(3, 4, 6)
first <- 1:8
mean_of <- function(beta) with(setNames(zip$etas(beta), c("mu", "zero")), (plogis(-zero) * exp(mu))[first])
slopes <- jacobian(mean_of, zip$beta)
mu <- exp(zip$etas(zip$beta)[[1]]); zero <- plogis(zip$etas(zip$beta)[[2]])
zip_cdf <- function(y) (y >= 0) * (zero + (1 - zero) * ppois(y, mu))
out$zip <- list(
  hc0 = errors(crossprod(scores)), hc1 = errors(crossprod(scores) * n / (n - 6)), clustered = errors(crossprod(rowsum(scores, d$set)) * 50 / 49),
  lower = sapply(1:6, limit, -1), upper = sapply(1:6, limit, 1),
  likelihoodRatio = 2 * (smaller$loss(smaller$beta) - zip$loss(zip$beta)), wald = drop(zip$beta[added] %*% solve(zip$vcov[added, added], zip$beta[added])),
  mean = mean_of(zip$beta), meanError = sqrt(diag(slopes %*% zip$vcov %*% t(slopes))), zero = zero[first],
  upperQuartile = qpois(pmax(0, (0.75 - zero) / (1 - zero)), mu)[first], below = zip_cdf(d$visits - 1), upTo = zip_cdf(d$visits))

parameters <- function(name) lapply(fits[[name]]$etas(fits[[name]]$beta), `[`, first)
p <- c(1e-6, 0.3, 0.999)
quantiles <- function(q) as.vector(sapply(p, q))
e <- parameters("beta"); out$quantiles$beta <- quantiles(function(p) qbeta(p, plogis(e[[1]]) * exp(e[[2]]), plogis(-e[[1]]) * exp(e[[2]])))
e <- parameters("student-t"); out$quantiles$`student-t` <- quantiles(function(p) e[[1]] + exp(e[[2]]) * qt(p, exp(e[[3]])))
e <- parameters("tobit"); out$quantiles$tobit <- quantiles(function(p) pmax(0, qnorm(p, e[[1]], exp(e[[2]]))))
e <- parameters("gamma"); out$quantiles$gamma <- quantiles(function(p) qgamma(p, exp(-e[[2]]), exp(-e[[2]] - e[[1]])))
e <- parameters("negative-binomial"); out$quantiles$`negative-binomial` <- quantiles(function(p) qnbinom(p, exp(e[[2]]), mu = exp(e[[1]])))
e <- parameters("weibull"); out$means$weibull <- exp(e[[1]]) * gamma(1 + exp(-e[[2]]))
e <- parameters("knownShape"); out$means$knownShape <- exp(e[[1]]) * gamma(1 + 1 / 1.7)
shape <- exp(parameters("pareto")[[1]]); out$means$pareto <- 10 * shape / (shape - 1)
logs <- lm(log(amount) ~ x, d)
out$logNormal <- list(estimate = unname(coef(logs)), stdError = unname(sqrt(diag(vcov(logs)))), logLikelihood = as.numeric(logLik(logs)) - sum(log(d$amount)))
out$means$logNormal <- unname(exp(fitted(logs) + sigma(logs)^2 / 2))[first]

exact <- glm.control(1e-13, 100)
settled <- function(fit) { for (again in 1:5) fit <- update(fit, start = coef(fit)); fit }
steps <- function(cdf, y) list(below = unname(cdf(y - 1)), upTo = unname(cdf(y)))
counts <- glm(spread ~ x + g, poisson, d, control = exact)
shares <- glm(cbind(hits, 12 - hits) ~ x, binomial, d, control = exact)
amounts <- settled(glm(amount ~ x, Gamma("log"), d, weights = w, control = exact))
out$residuals <- list(poisson = steps(function(y) ppois(y, fitted(counts)), d$spread), binomial = steps(function(y) pbinom(y, 12, fitted(shares)), d$hits),
                      gamma = unname(qresiduals(amounts)))
linear <- dispersiontest(counts, trafo = 1); quadratic <- dispersiontest(counts, trafo = 2)
ratio <- as.numeric(2 * (logLik(glm.nb(spread ~ x + g, d, control = exact)) - logLik(counts)))
out$overdispersion <- list(likelihoodRatio = c(ratio, pchisq(ratio, 1, lower.tail = FALSE) / 2),
                           linear = unname(with(linear, c(estimate, statistic, p.value))), quadratic = unname(with(quadratic, c(estimate, statistic, p.value))))

tweedie_at <- function(power) { fit <- glm(premium ~ x + g, statmod::tweedie(power, 0), d, weights = w, control = exact)
  for (again in 1:5) fit <- glm(premium ~ x + g, statmod::tweedie(power, 0), d, weights = w, control = exact, start = coef(fit)); fit }
tweedie_log <- function(fit, power, phi) sum(mapply(function(y, mu, w) ldTweedie(y, mu, power, phi / w)[1], d$premium, fitted(fit), d$w))
given <- tweedie_at(1.3)
total_below <- function(y, mu, phi) {
  rate <- mu^0.7 / (0.7 * phi)
  exp(-rate) + sum(dpois(1:400, rate) * pgamma(y, (1:400) * 0.7 / 0.3, scale = 0.3 * phi * mu^0.3))
}
phi <- summary(given)$dispersion
out$tweedie$upTo <- mapply(total_below, d$premium, fitted(given), phi / d$w)
out$tweedie$quantile <- unname(sapply(fitted(given)[first], function(mu) uniroot(function(y) total_below(y, mu, phi) - 0.9, c(0, 500), tol = 1e-10)$root))
out$tweedie$given <- tweedie_log(given, 1.3, deviance(given) / n)
profile <- function(power) { fit <- tweedie_at(power); optimize(function(phi) tweedie_log(fit, power, phi), c(0.5, 10), maximum = TRUE, tol = 1e-8)$objective }
power <- uniroot(function(power) profile(power + 1e-5) - profile(power - 1e-5), c(1.2, 1.6), tol = 1e-10)$root
best <- tweedie_at(power)
phi <- optimize(function(phi) tweedie_log(best, power, phi), c(0.5, 10), maximum = TRUE, tol = 1e-8)$maximum
out$tweedie$power <- c(power, sqrt(solve(curvature(function(at) -tweedie_log(best, at[1], at[2]), c(power, phi)))[1, 1]))
out$tweedie$estimate <- unname(coef(tweedie_at(power)))
writeLines(toJSON(out, digits = NA, auto_unbox = FALSE), "densities.json")
