# Simulates sim.csv and writes R's answers for it to expected.json. Run it from this folder.
suppressMessages({
  library(MASS); library(splines); library(sandwich); library(statmod); library(glmnet)
  library(brglm2); library(nnet); library(VGAM); library(survival); library(jsonlite)
})
set.seed(20261220)
n <- 160
d <- data.frame(x = round(rnorm(n), 3), z = round(runif(n, 1, 4), 3), g = sample(c("a", "b", "c", "d"), n, TRUE), h = sample(c("no", "yes"), n, TRUE),
                k = sample(c(2, 10, 30), n, TRUE), w = sample(1:4, n, TRUE) / 2, f = sample(1:3, n, TRUE), exposure = round(runif(n, 0.5, 2), 2),
                set = rep(1:20, each = 8), trials = sample(3:12, n, TRUE))
signal <- with(d, 0.5 * x + 0.25 * (z - 2.5) + c(a = 0, b = 0.3, c = -0.3, d = 0.1)[g])
d$binary <- rbinom(n, 1, plogis(1.5 * signal))
d$hits <- rbinom(n, d$trials, 0.35 + 0.08 * pmax(pmin(signal, 2), -2))
d$count <- rpois(n, d$exposure * exp(1.5 + 0.4 * signal))
d$spread <- rnbinom(n, size = 2, mu = exp(1.6 + 0.4 * signal))
d$amount <- round(rgamma(n, 8, 8 / exp(2 + 0.25 * signal)), 3)
d$loss <- round(d$amount * (runif(n) < 0.8), 3)
d$grade <- as.character(cut(signal + rlogis(n), c(-Inf, -1, 0, 1, Inf), c("low", "mid", "high", "top")))
d$positive <- vapply(exp(0.7 + 0.5 * signal), function(m) qpois(runif(1, dpois(0, m), 1), m), 0)
d$blot <- round(plogis(signal - 1 + rnorm(n, 0, 0.7)) * (runif(n) > 0.05), 3)
write.csv(d, "sim.csv", row.names = FALSE)

out <- list()
tight <- glm.control(epsilon = 1e-15, maxit = 500)
# glm's standard errors use the weights of the step before last, so it is restarted at its own answer.
settle <- function(formula, family, data = d, ...) {
  fit <- suppressWarnings(do.call(glm, list(formula, family, data, control = tight, ...)))
  start <- function() ifelse(is.na(coef(fit)), 0, coef(fit))
  for (i in 1:30) fit <- suppressWarnings(do.call(glm, c(list(formula, family, data, control = tight, start = start()), list(...)[setdiff(names(list(...)), "start")])))
  fit
}
brief <- function(fit) list(names = names(coef(fit)), estimate = unname(coef(fit)), stdError = unname(sqrt(diag(vcov(fit)))),
                            deviance = deviance(fit), nullDeviance = fit$null.deviance, aic = AIC(fit))

# Every built-in family under every link.
responses <- c(gaussian = "amount", binomial = "cbind(hits, trials - hits)", poisson = "count", gamma = "amount", `inverse-gaussian` = "amount",
               `negative-binomial` = "spread", tweedie = "loss", quasipoisson = "spread", quasibinomial = "cbind(hits, trials - hits)")
binomials <- c("logit", "probit", "cloglog", "loglog", "cauchit", "log", "identity")
links <- list(gaussian = c("identity", "log", "inverse"), binomial = binomials, poisson = c("log", "identity", "sqrt"), gamma = c("inverse", "log", "identity"),
              `inverse-gaussian` = c("inverse-square", "log", "inverse", "identity"), `negative-binomial` = c("log", "identity", "sqrt"),
              tweedie = c("log", "identity", "inverse", "sqrt"), quasipoisson = c("log", "identity", "sqrt"), quasibinomial = binomials)
own_link <- function(g, inverse, slope) structure(list(linkfun = g, linkinv = inverse, mu.eta = slope, valideta = function(eta) TRUE, name = "own"), class = "link-glm")
link_of <- function(name) if (name == "loglog") own_link(function(m) -log(-log(m)), function(e) exp(-exp(-e)), function(e) exp(-e - exp(-e))) else
  make.link(if (name == "inverse-square") "1/mu^2" else name)
for (family in names(links)) for (name in links[[family]]) {
  link <- link_of(name)
  made <- switch(family, gaussian = gaussian(link), binomial = binomial(link), poisson = poisson(link), gamma = Gamma(link), `inverse-gaussian` = inverse.gaussian(link),
                 `negative-binomial` = negative.binomial(2, link), quasipoisson = quasipoisson(link), quasibinomial = quasibinomial(link),
                 tweedie = tweedie(1.5, c(log = 0, identity = 1, inverse = -1, sqrt = 0.5)[[name]]))
  formula <- paste(responses[[family]], "~ x + g")
  fit <- settle(as.formula(formula), made, start = c(link$linkfun(if (grepl("^cbind", formula)) 0.35 else 6), 0, 0, 0, 0))
  result <- c(brief(fit), formula = formula)
  if (family == "negative-binomial") result$stdError <- unname(sqrt(diag(vcov(fit, dispersion = 1))))
  out$families[[paste(family, name)]] <- result
}
nb <- glm.nb(spread ~ x + g, d, control = glm.control(epsilon = 1e-13, maxit = 200))
out$size <- c(brief(nb), size = nb$theta, sizeError = nb$SE.theta)

# Formulas: names, order and values of the columns.
for (terms in c("x * g", "g * h", "g:h", "0 + g:h", "0 + g + h", "x + g:x", "g / x", "g / h", "(x + z + h)^2", "(x + g + h)^3 - x:g:h", "x:z + I(x^2) - 1", "h + x %in% h",
                "factor(k) * h", "poly(z, 3) + scale(x)", "poly(z, 2):g", "g:poly(z, 2) + g", "poly(x, 2, raw = TRUE)", "ns(z, 4)", "ns(x, df = 2) * h", "ns(z, knots = c(2, 3))",
                "log(z) + sqrt(z):exp(x/2)", "I(x > 0) + I(g == \"b\")", "I(x > 0 & z < 3):z", "I(g %in% c(\"a\", \"c\")) + pmin(z, 2)", "x:g + z:g + x", "0 + x + x:g + h",
                "relevel(factor(g), ref = \"c\")", "x + offset(z) + offset(log(exposure))", "1", "x + z + I(x - 2 * z)", "(x + z) * (g + h)", "g:h:x + factor(k):g"))
  out$formulas[[terms]] <- brief(glm(as.formula(paste("amount ~", terms)), gaussian, d))

# Weights.
repeated <- d[rep(seq_len(n), d$f), ]
out$weighted <- list(gaussian = brief(settle(amount ~ x + g, gaussian(), weights = d$w)), poisson = brief(settle(count ~ x + offset(log(exposure)), poisson(), weights = d$w)),
                     binomial = brief(settle(cbind(hits, trials - hits) ~ x, binomial(), weights = d$w)), frequency = brief(settle(amount ~ poly(x, 2) + ns(z, 3), Gamma("log"), repeated)))

# Declared families. Those with no R family are maximised from their densities.
by_density <- function(log_density, information, start) {
  x <- model.matrix(~ x + z, d)
  loss <- function(b) -sum(log_density(drop(x %*% b)))
  slope <- function(b) -drop(crossprod(x, Im(log_density(drop(x %*% b) + 1e-30i)) * 1e30))
  b <- start
  for (i in 1:100) b <- b - solve(crossprod(x, information(drop(x %*% b)) * x), slope(b))
  list(estimate = unname(b), stdError = unname(sqrt(diag(solve(crossprod(x, information(drop(x %*% b)) * x))))), logLikelihood = -loss(b))
}
truncated <- function(y, eta) y * eta - lgamma(y + 1) - log(exp(exp(eta)) - 1)
out$declared$truncated <- by_density(function(eta) truncated(d$positive, eta), function(eta) { t <- exp(eta); m <- t / (1 - exp(-t)); m * (1 + t - m) }, c(0.5, 0, 0))
peaks <- vapply(d$positive, function(y) if (y == 1) 0 else optimize(function(eta) truncated(y, eta), c(-5, 5), maximum = TRUE, tol = 1e-10)$objective, 0)
out$declared$truncated$deviance <- 2 * (sum(peaks) - out$declared$truncated$logLikelihood)
out$declared$geometric <- by_density(function(eta) -log(1 + exp(-eta)) - d$spread * log(1 + exp(eta)), function(eta) 1 - plogis(eta), c(-1.5, 0, 0))
out$declared$geometric$deviance <- deviance(settle(spread ~ x + z, negative.binomial(1)))
out$declared$cubeRoot <- brief(settle(count ~ x + z, poisson(power(1 / 3))))
out$declared$sqrtGamma <- brief(settle(amount ~ x + z, Gamma("sqrt")))
quasi_with <- function(link, variance, deviance) {
  family <- quasi(make.link(link), "mu"); family$variance <- variance; family$dev.resids <- deviance; family
}
by_integral <- function(variance) function(y, mu, wt) 2 * wt * mapply(function(a, b) integrate(function(t) (a - t) / variance(t), b, a, rel.tol = 1e-12)$value, y, mu)
odd <- function(mu) mu + mu^1.5
out$declared$quadrature <- brief(settle(spread ~ x + z, quasi_with("log", odd, by_integral(odd))))
mixed <- function(mu) mu + 0.4 * mu^2
out$declared$mixed <- brief(settle(spread ~ x + z, quasi_with("log", mixed, by_integral(mixed))))
out$declared$blotch <- brief(settle(blot ~ x + z, quasi_with("logit", function(mu) (mu * (1 - mu))^2, function(y, mu, wt) (y - mu)^2), start = c(-1, 0, 0)))

# Inference.
rates <- settle(count ~ x * h + g + offset(log(exposure)), poisson())
costs <- settle(amount ~ x * h + g, Gamma(), weights = d$w)
for (name in c("rates", "costs")) {
  fit <- get(name)
  test <- if (name == "rates") "Chisq" else "F"
  sequential <- anova(fit, test = test); dropped <- suppressWarnings(drop1(fit, test = test))
  new <- data.frame(x = c(-1, 2), h = c("yes", "no"), g = c("d", "a"), exposure = c(1, 3))
  out[[name]] <- list(
    covariance = c(vcov(fit)), bic = BIC(fit), sequential = sequential$Deviance[-1], sequentialP = sequential[[ncol(sequential)]][-1], dropP = dropped[[ncol(dropped)]][-1],
    response = unname(residuals(fit, "response")), working = unname(residuals(fit, "working")), pearson = unname(residuals(fit, "pearson")), deviance = unname(residuals(fit)),
    leverage = unname(hatvalues(fit)), standardized = unname(rstandard(fit)), studentized = unname(rstudent(fit)), cook = unname(cooks.distance(fit)), dfbetas = unname(dfbetas(fit)[, "x"]),
    hc = lapply(paste0("HC", 0:3), function(type) unname(sqrt(diag(vcovHC(fit, type))))), clustered = c(vcovCL(fit, d$set, type = "HC0")),
    link = unname(unlist(predict(fit, new, se.fit = TRUE)[1:2])), mean = unname(unlist(predict(fit, new, "response", se.fit = TRUE)[1:2])))
}
contrast <- rbind(c(0, 2, 0, -1, 0, 0, 0), c(0, 0, 0, 0, 1, 0, 1)); gap <- contrast %*% coef(rates) - c(0.5, 0)
out$wald <- drop(t(gap) %*% solve(contrast %*% vcov(rates) %*% t(contrast), gap))
linear <- settle(count ~ k + x, poisson()); general <- settle(count ~ factor(k) + x, poisson())
bend <- c(0, 28, -8, 0)
out$nested <- c(anova(linear, general)$Deviance[2], anova(linear, general, test = "Rao")$Rao[2], sum(bend * coef(general))^2 / drop(bend %*% vcov(general) %*% bend))
logistic <- settle(binary ~ x + z, binomial())
limit <- function(side) uniroot(function(b) deviance(glm(binary ~ z + offset(b * x), binomial, d, control = tight)) - deviance(logistic) - qchisq(0.9, 1), sort(coef(logistic)[["x"]] + c(0, side)), tol = 1e-12)$root
out$profile <- c(limit(-2), limit(2))
bins <- cut(fitted(logistic), quantile(fitted(logistic), 0:10 / 10), include.lowest = TRUE)
seen <- xtabs(cbind(1 - d$binary, d$binary) ~ bins); due <- xtabs(cbind(1 - fitted(logistic), fitted(logistic)) ~ bins)
out$hosmer <- sum((seen - due)^2 / due)
l1 <- c(logLik(logistic)); l0 <- c(logLik(glm(binary ~ 1, binomial, d))); snell <- 1 - exp(2 * (l0 - l1) / n)
out$pseudo <- c(1 - l1 / l0, snell, snell / (1 - exp(2 * l0 / n)))
out$auc <- unname(wilcox.test(fitted(settle(binary ~ g, binomial()))[d$binary == 1], fitted(settle(binary ~ g, binomial()))[d$binary == 0], exact = FALSE)$statistic) / prod(table(d$binary))
out$splinePrediction <- unname(predict(glm(amount ~ ns(z, 3) + poly(x, 2) + scale(k), gaussian, d), data.frame(z = c(0, 2.2, 6), x = c(3, 0, -1), k = c(1, 5, 40))))
out$leaveOneOut <- sum(vapply(seq_len(n), function(i) (d$amount[i] - predict(lm(amount ~ ns(z, 3) + g, d[-i, ]), d[i, ]))^2, 0))
x <- model.matrix(~ x + z + g, d)[, -1]
net <- function(y, family, alpha, standardize) c(as.matrix(coef(glmnet(x, y, family, alpha = alpha, lambda = c(12, 4, 0.5) / n, standardize = standardize, thresh = 1e-20))))
out$lasso <- net(d$binary, "binomial", 1, FALSE)
out$elasticNet <- net(d$count, "poisson", 0.4, TRUE)
for (name in c("logit", "probit", "cloglog"))
  out$firth[[name]] <- brief(glm(I(x > 0.2) ~ x + h, binomial(name), d[1:30, ], method = "brglmFit", type = "AS_mean", epsilon = 1e-12, maxit = 2000))
out$firth$poisson <- brief(glm(count ~ x + g, poisson, d[1:30, ], method = "brglmFit", type = "AS_mean", epsilon = 1e-12))

# Categorical models.
d$ordered <- factor(d$grade, c("low", "mid", "high", "top"), ordered = TRUE)
several <- vglm(factor(grade) ~ x + h, multinomial(refLevel = 1), d, weights = f, epsilon = 1e-14, maxit = 100)
by_class <- c(t(matrix(1:9, 3)))
out$multinomial <- list(estimate = unname(coef(several))[by_class], stdError = unname(sqrt(diag(vcov(several))))[by_class], logLikelihood = logLik(several), first = unname(fitted(several)[1, ]))
out$softmax <- unlist(lapply(coef(glmnet(x, factor(d$grade), "multinomial", alpha = 0, lambda = 2 / n, standardize = FALSE, thresh = 1e-20, maxit = 1e7)), function(b) b[, 1]), use.names = FALSE)
for (name in c("logit", "probit", "cloglog", "loglog")) {
  fit <- ordinal::clm(ordered ~ x + g + offset(z / 10), data = d, weights = w, link = name, control = list(gradTol = 1e-10))
  out$ordinal[[name]] <- list(estimate = unname(coef(fit))[c(4:7, 1:3)], stdError = unname(sqrt(diag(vcov(fit))))[c(4:7, 1:3)], logLikelihood = c(logLik(fit)))
}
out$ordinalFirst <- unname(predict(ordinal::clm(ordered ~ x + g, data = d, control = list(gradTol = 1e-10)), d[1, c("x", "g")])$fit[1, ])
binaries <- lapply(1:3, function(j) settle(I(as.integer(ordered) <= j) ~ x + z, binomial(), transform(d, j = j)))
design <- model.matrix(binaries[[1]])
block <- function(a, b) vcov(binaries[[a]]) %*% crossprod(design, fitted(binaries[[min(a, b)]]) * (1 - fitted(binaries[[max(a, b)]])) * design) %*% vcov(binaries[[b]])
joint <- do.call(rbind, lapply(1:3, function(a) do.call(cbind, lapply(1:3, function(b) block(a, b)[-1, -1]))))
slopes <- -unlist(lapply(binaries, function(fit) coef(fit)[-1]), use.names = FALSE); equal <- cbind(rbind(diag(2), diag(2)), -diag(4))
out$separate <- list(estimate = slopes, brant = drop(t(equal %*% slopes) %*% solve(equal %*% joint %*% t(equal), equal %*% slopes)))
matched <- clogit(binary ~ x + g + strata(set), d, method = "exact", control = coxph.control(eps = 1e-12, toler.chol = 1e-14))
out$matched <- list(estimate = unname(coef(matched)), stdError = unname(sqrt(diag(vcov(matched)))), logLikelihood = matched$loglik[2])
whole <- cbind(1, x)
out$leastSquares <- c(solve(crossprod(whole) + diag(c(0, rep(3, 5))), crossprod(whole, class.ind(d$grade))))

# Tables.
wide <- matrix(c(5, 1, 3, 2, 6, 2, 0, 4, 7, 3, 3, 1), 3, byrow = TRUE)
layers <- array(c(10, 4, 6, 12, 3, 7, 5, 9, 14, 2, 8, 8), c(2, 2, 3))
pooled <- mantelhaen.test(layers, correct = FALSE)
square <- matrix(c(20, 5, 3, 9, 30, 7, 1, 12, 25), 3, byrow = TRUE)
huge <- matrix(c(500000, 499000, 501500, 502900), 2, byrow = TRUE)
out$tables <- list(fisher = fisher.test(wide)$p.value, adjusted = c(t(suppressWarnings(chisq.test(wide))$stdres)), bowker = unname(mcnemar.test(square)$statistic),
                   pooled = unname(c(pooled$statistic, pooled$estimate, pooled$conf.int)), noThreeWay = loglin(layers, list(1:2, 2:3, c(1, 3)), eps = 1e-12, iter = 1000, print = FALSE)$lrt,
                   huge = vapply(c("two.sided", "less", "greater"), function(side) fisher.test(huge, alternative = side, conf.int = FALSE)$p.value, 0, USE.NAMES = FALSE),
                   large = fisher.test(4 * wide + 20, workspace = 2e8)$p.value)

# Distributions.
grid <- expand.grid(t = c(0.3, 1.7, 2, 8, 35), df = c(1, 4, 171, 1e6, 1e9))
out$tails <- list(t = 2 * pt(-grid$t, grid$df), critical = qt(0.9995, c(1, 4, 171, 1e6, 1e9)), normal = 2 * pnorm(-c(0.3, 1.7, 2, 8, 35)),
                  chiSquare = pchisq(c(0.5, 30, 900, 1003000, 1e6), c(1, 2, 9, 1e6, 1e6), lower.tail = FALSE), f = pf(c(0.2, 3, 60), c(3, 40, 5), c(10, 1e6, 200), lower.tail = FALSE))
writeLines(toJSON(out, digits = NA, auto_unbox = FALSE, na = "null", pretty = TRUE), "expected.json")
