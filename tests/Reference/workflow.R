# Simulates workflow.csv and writes R's answers for it to workflow.json. Run it from this folder.
suppressMessages({
  library(MASS); library(splines); library(car); library(geepack); library(sandwich); library(glmnet); library(nnet)
  library(ordinal); library(quadprog); library(numDeriv); library(pscl); library(jsonlite)
})
set.seed(20261222)
n <- 360
d <- data.frame(id = rep(1:60, each = 6), visit = rep(1:6, 60), site = sample(1:35, n, TRUE), x = round(rnorm(n), 3),
                z = round(runif(n, -1, 1), 3), age = sample(18:80, n, TRUE), dose = round(exp(runif(n, -2, 3)), 3),
                g = sample(c("a", "b", "c"), n, TRUE), h = sample(c("no", "yes"), n, TRUE), band = sample(1:5, n, TRUE),
                w = sample(1:4, n, TRUE) / 2, f = sample(1:3, n, TRUE), exposure = round(runif(n, 0.5, 2), 2))
d$near <- round(d$x + 0.4 * rnorm(n), 3)
d$gappy <- ifelse(runif(n) < 0.1, NA, round(rnorm(n), 2))
signal <- with(d, 0.4 * x + c(a = 0, b = 0.4, c = -0.3)[g] + 0.3 * sin(age / 8) + c(0, 0.3, 0.1, 0.5, 0.4)[band] + 0.5 * rnorm(60)[id])
d$count <- rpois(n, d$exposure * exp(0.5 + signal))
d$event <- rbinom(n, 1, plogis(-1 + signal + 0.9 * log(d$dose)))
d$amount <- signif(rgamma(n, 3, 3 / exp(2 + signal)), 5)
d$score <- round(2 * signal + rnorm(n), 3)
d$grade <- as.character(cut(2 * signal + rlogis(n), c(-Inf, -0.3, 1.5, Inf), c("1low", "2mid", "3top")))
d$visits <- rbinom(n, 1, plogis(1 - d$z)) * rpois(n, exp(1 + signal))
d <- d[-sample(n, 25), ]
d <- d[sample(nrow(d)), ]
write.csv(d, "workflow.csv", row.names = FALSE, quote = FALSE)

tight <- glm.control(1e-15, 100)
fit <- function(formula, family, data = d, ...) {
  first <- suppressWarnings(do.call(glm, list(as.formula(formula), family, data, control = tight, ...)))
  suppressWarnings(do.call(glm, list(as.formula(formula), family, data, control = tight, start = coef(first), ...)))
}
figures <- function(m) list(names = names(coef(m)), estimate = unname(coef(m)), stdError = unname(sqrt(diag(vcov(m)))), deviance = deviance(m))
out <- list()

# Each formula is fitted, and then predicts the first rows alone, which must not change what it learnt.
formulas <- c(
  "cut(age, c(17, 30, 50, 80))", "cut(age, c(-Inf, 40, Inf), right = FALSE)", "cut(x, 3)", "cut(age, seq(10, 90, 20), include.lowest = TRUE)",
  "cut(age, c(0, 40, 99), labels = c('young', 'old'))", "cut(x, quantile(x, 0:4/4), include.lowest = TRUE)", "cut(age, c(20, 40, 60))",
  "bs(age, df = 6)", "bs(x, knots = c(-1, 0.5), degree = 2)", "splines::bs(z, degree = 1, df = 3):h", "splines::ns(age, knots = c(30, 55))",
  "ns(age, 3, Boundary.knots = c(25, 70))", "ifelse(x > 0, x, 0) + ifelse(g == 'a', 'first', 'other')", "I(g %in% c('a', 'c')) + I(band %in% 2:3)",
  "I(gappy %in% c(NA, 0.5)) + I(round(gappy) %in% 0:1)", "I(x > quantile(x, 0.75))",
  "interaction(g, h)", "interaction(h, band, sep = '_')", "ordered(band) * h", "ordered(g, levels = c('c', 'a', 'b'))",
  "factor(g, levels = c('b', 'c', 'a'), labels = c('B', 'C', 'A'))", "factor(band, levels = c(3, 1, 2))",
  "is.na(gappy) + ifelse(is.na(gappy), 0, gappy)", "round(x, 1) + floor(age/10) + ceiling(z) + round(age, -1)",
  "I((x - mean(x))/sd(x)) + I((gappy - mean(gappy, na.rm = TRUE))^2)", "scale(age, scale = FALSE) + scale(x, center = FALSE)"
)
out$formulas <- lapply(setNames(formulas, formulas), function(terms) {
  m <- fit(paste("count ~", terms), poisson)
  c(figures(m), list(fitted = unname(fitted(m)[as.character(rownames(d)[1:5])])))
})
out$subset <- figures(fit("count ~ g + ns(age, 3)", poisson, subset(d, age > 30 & g != "a" & (gappy < 1 | h == "yes"))))

stepped <- function(m, k = 2) {
  chosen <- suppressWarnings(step(m, direction = "both", k = k, trace = 0))
  list(changes = as.character(chosen$anova$Step)[-1], deviance = deviance(chosen), logLikelihood = as.numeric(logLik(chosen)))
}
wide <- "x + near + z + g * h + age + factor(band) + x:g + z:h"
d$class <- factor(d$grade)
out$step <- list(
  poisson = stepped(glm(paste("count ~", wide, "+ offset(log(exposure))"), poisson, d, control = tight)),
  gaussian = stepped(glm(paste("score ~", wide), gaussian, d), log(nrow(d))),
  gamma = stepped(glm(paste("amount ~", wide), Gamma("log"), d, control = tight)),
  `negative-binomial` = stepped(glm.nb(as.formula(paste("count ~", wide)), d, control = glm.control(1e-12, 100))),
  ordinal = stepped(polr(as.formula(paste("class ~", wide)), d, control = list(reltol = 1e-14)))
)
added <- add1(fit("count ~ x + g + h", poisson), ~ .^2 + z + ns(age, 3), test = "Chisq")
out$add <- list(terms = rownames(added)[-1], deviance = added$Deviance[-1], aic = added$AIC[-1], pValue = added$`Pr(>Chi)`[-1])
out$vif <- list(poisson = unname(vif(fit("count ~ x + near + g + ns(age, 3)", poisson))[, 1]),
                ordinal = unname(suppressWarnings(vif(polr(class ~ x + near + g, d, Hess = TRUE, control = list(reltol = 1e-14))))[, 1]))

# Constraints: Newton's method with each step by quadprog, where the rows of A times the coefficients are at least b.
constrained <- function(formula, family, A, b, ridge = 0) {
  x <- model.matrix(as.formula(formula), d); y <- model.response(model.frame(as.formula(formula), d))
  beta <- coef(fit(formula, family)); penalty <- diag(c(0, rep(ridge, ncol(x) - 1)))
  for (iteration in 1:60) {
    eta <- drop(x %*% beta); mu <- family$linkinv(eta); slope <- family$mu.eta(eta); weight <- slope^2 / family$variance(mu)
    beta <- solve.QP(crossprod(x, weight * x) + penalty, crossprod(x, weight * (eta + (y - mu) / slope)), t(A), b)$solution
  }
  list(estimate = beta, deviance = sum(family$dev.resids(y, family$linkinv(drop(x %*% beta)), 1)))
}
rises <- function(width, first, size) { A <- matrix(0, width, size); A[, first + 1:width - 1] <- diff(diag(width + 1))[, -1]; A }
out$constrained <- list(
  bounds = constrained("count ~ x + z + g", poisson(), rbind(c(0, -1, 0, 0, 0), c(0, 0, 1, 0, 0), c(0, 0, 0, 0, 1)), c(-0.2, -5, -0.1)),
  factor = constrained("amount ~ factor(band) + x", Gamma("log"), rises(4, 2, 6), rep(0, 4)),
  spline = constrained("score ~ bs(age, df = 6) + x", gaussian(), -rises(6, 2, 8), rep(0, 6)),
  ridge = constrained("count ~ factor(band) + x", poisson(), rises(4, 2, 6), rep(0, 4), ridge = 20)
)
x <- model.matrix(~ x + near + z + g, d)[, -1]
net <- function(share, ...) as.numeric(coef(glmnet(x, d$event, "binomial", lambda = 4 / nrow(d) * share, standardize = FALSE, thresh = 1e-20, ...)))
out$lasso <- list(bounded = net(1, lower.limits = c(-Inf, 0, 0, -Inf, 0), upper.limits = c(0.1, Inf, Inf, Inf, Inf)),
                  unpenalized = net(3 / 5, penalty.factor = c(1, 1, 1, 0, 0)))

# Margins by their definition: Richardson's derivatives of averaged predictions, and the delta method.
delta <- function(quantity, beta, V) {
  J <- jacobian(quantity, beta, method.args = list(eps = 1e-2, d = 1e-2))
  list(estimate = quantity(beta), stdError = sqrt(diag(J %*% V %*% t(J))))
}
set <- function(column, value) { rows <- d; rows[[column]] <- value; rows }
slope <- function(average, column, h = 1e-3) {
  at <- function(k) average(set(column, d[[column]] * (1 + k * h * (column == "dose")) + k * h * (column != "dose")), if (column == "dose") 1 / d$dose else 1)
  (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * h)
}
change <- function(average, column, level, reference) average(set(column, level)) - average(set(column, reference))
of_glm <- function(m, beta, counts = rep(1, nrow(d))) { m$coefficients <- beta; function(rows, by = 1) weighted.mean(by * predict(m, rows, type = "response"), counts) }
m <- fit("event ~ log(dose) * g + ns(age, 3) + I(x^2) + x + factor(band)", binomial)
out$margins$binomial <- delta(function(beta) { a <- of_glm(m, beta)
  c(slope(a, "dose"), change(a, "g", "b", "a"), change(a, "g", "c", "a"), slope(a, "age"), slope(a, "x"), sapply(2:5, function(k) change(a, "band", k, 1)))
}, coef(m), vcovCL(m, cluster = ~id, type = "HC0"))
m <- fit("count ~ g * x + cut(age, c(0, 40, 99)) + offset(log(exposure))", poisson, d[rep(1:nrow(d), d$f), ])
out$margins$frequency <- delta(function(beta) { a <- of_glm(m, beta, d$f)
  c(change(a, "g", "b", "a"), change(a, "g", "c", "a"), slope(a, "x"), change(a, "age", 50, 30))
}, coef(m), vcov(m))
out$means <- delta(function(beta) { v <- sapply(c("a", "b", "c"), function(level) of_glm(m, beta, d$f)(set("g", level)))
  unname(c(v, v[2] - v[1], v[3] - v[1], v[3] - v[2]))
}, coef(m), vcov(m))

# Models of classes, from their own log-likelihoods.
columns <- function(rows) model.matrix(~ x + factor(g, levels = c("a", "b", "c")), rows)
chances <- list(
  multinomial = function(beta, x) { e <- exp(cbind(0, x %*% matrix(beta, ncol(x)))); e / rowSums(e) },
  ordinal = function(beta, x) { p <- ncol(x) - 1; below <- plogis(outer(-drop(x[, -1, drop = FALSE] %*% beta[1:p]), beta[p + 1:2], "+")); cbind(below, 1) - cbind(0, below) }
)
climb <- function(loss, start) {
  beta <- optim(start, loss, method = "BFGS", control = list(maxit = 2000, reltol = 1e-14))$par
  for (iteration in 1:3) beta <- beta - solve(hessian(loss, beta), grad(loss, beta))
  beta
}
profile_limits <- function(loss, beta, j, error) sapply(c(-1, 1), function(side) uniroot(function(value) {
  held <- function(others) loss(append(others, value, j - 1))
  2 * (held(climb(held, beta[-j])) - loss(beta)) - qchisq(0.95, 1)
}, sort(beta[j] + side * error * c(0.5, 5)), tol = 1e-11)$root)
for (kind in names(chances)) {
  by_row <- function(beta) log(chances[[kind]](beta, columns(d))[cbind(1:nrow(d), as.integer(d$class))])
  loss <- function(beta) -sum(by_row(beta))
  beta <- climb(loss, if (kind == "ordinal") c(0, 0, 0, -1, 1) else rep(0, 8))
  V <- solve(hessian(loss, beta)); scores <- jacobian(by_row, beta)
  sandwich_of <- function(sums, factor = 1) sqrt(diag(V %*% crossprod(sums) %*% V) * factor)
  packaged <- function(formula) if (kind == "ordinal") clm(formula, data = d, gradTol = 1e-10) else multinom(formula, d, trace = FALSE, reltol = 1e-15, maxit = 1000)
  twice <- sapply(c(class ~ 1, class ~ x, class ~ x + g, class ~ g), function(formula) -2 * as.numeric(logLik(packaged(formula))))
  cells <- xtabs(~ g + class, d)
  expected <- rowSums(cells) * predict(if (kind == "ordinal") polr(class ~ g, d, control = list(reltol = 1e-15)) else packaged(class ~ g), data.frame(g = rownames(cells)), "probs")
  out$classes[[kind]] <- list(
    sequential = -diff(twice[1:3]), drop = twice[c(4, 2)] - twice[3], mcFadden = 1 - twice[3] / twice[1], hc0 = sandwich_of(scores),
    clustered = sandwich_of(rowsum(scores, d$id), 60 / 59), profile = profile_limits(loss, beta, 2, sqrt(V[2, 2])),
    goodness = c(2 * sum(cells * log(cells / expected)), sum((cells - expected)^2 / expected)),
    margins = delta(function(beta) { a <- function(rows, by = 1) colMeans(chances[[kind]](beta, columns(rows)))
      as.numeric(rbind(slope(a, "x"), change(a, "g", "b", "a"), change(a, "g", "c", "a")))
    }, beta, V))
}
m <- zeroinfl(visits ~ x + g | z, d, reltol = 1e-15)
out$margins$density <- delta(function(beta) { m$coefficients <- list(count = beta[1:4], zero = beta[5:6]); a <- function(rows, by = 1) mean(predict(m, rows))
  c(slope(a, "x"), change(a, "g", "b", "a"), change(a, "g", "c", "a"), slope(a, "z"))
}, unname(coef(m)), vcov(m))

# Doses: MASS's estimate and error on the log scale, and Fieller's limits from their quadratic.
m <- fit("event ~ 0 + h + log(dose)", binomial("probit"))
out$doses <- as.numeric(sapply(1:2, function(k) sapply(c(0.5, 0.9), function(p) {
  found <- dose.p(m, c(k, 3), p); b <- coef(m)[c(k, 3)] - c(qnorm(p), 0); V <- vcov(m)[c(k, 3), c(k, 3)] * qnorm(0.975)^2
  c(exp(found[1]) * c(1, attr(found, "SE")), exp(sort(Re(polyroot(c(b[1]^2 - V[1, 1], 2 * (b[1] * b[2] - V[1, 2]), b[2]^2 - V[2, 2]))))))
})))

sorted <- d[order(d$id, d$visit), ]
gee <- function(formula, family, corstr, weighted = FALSE, timed = TRUE) {
  m <- do.call(geeglm, list(as.formula(formula), family, sorted, id = sorted$id, waves = if (timed) sorted$visit, weights = if (weighted) sorted$w, corstr = corstr,
                            control = geese.control(epsilon = 1e-13, maxit = 200)))
  list(estimate = unname(coef(m)), stdError = sqrt(diag(m$geese$vbeta)), correlation = c(unname(m$geese$alpha), 0)[1], dispersion = unname(m$geese$gamma))
}
out$gee <- list(
  `poisson Independence` = gee("count ~ x + g + offset(log(exposure))", poisson, "independence"),
  `poisson Exchangeable` = gee("count ~ x + g + offset(log(exposure))", poisson, "exchangeable"),
  `poisson AR1` = gee("count ~ x + g + offset(log(exposure))", poisson, "ar1"),
  `binomial Exchangeable` = gee("event ~ x + g", binomial, "exchangeable"), `gamma AR1` = gee("amount ~ x + g", Gamma("log"), "ar1"),
  `gaussian Exchangeable` = gee("score ~ x + g", gaussian, "exchangeable", weighted = TRUE), `gaussian AR1` = gee("score ~ x + g", gaussian, "ar1", weighted = TRUE),
  inOrder = gee("score ~ x + g", gaussian, "ar1", timed = FALSE)
)
m <- fit("count ~ x + g", poisson)
out$twoWay <- unname(sqrt(diag(vcovCL(m, cluster = ~ id + site, type = "HC0"))))

# Firth's penalised likelihood, on rows in which one level is separated.
few <- subset(d, age < 27 & !(g == "c" & event == 1)); x <- model.matrix(~ x + g, few)
loss <- function(beta) { p <- plogis(drop(x %*% beta)); -sum(dbinom(few$event, 1, p, log = TRUE)) - determinant(crossprod(x, p * (1 - p) * x))$modulus[1] / 2 }
beta <- climb(loss, rep(0, 4))
without <- function(gone) { held <- function(others) loss(replace(rep(0, 4), -gone, others)); 2 * (held(climb(held, beta[-gone] * 0)) - loss(beta)) }
out$firth <- list(estimate = beta, limits = c(profile_limits(loss, beta, 2, 0.4), profile_limits(loss, beta, 4, 1.5)), ratios = sapply(list(2, 4, 3:4), without))
writeLines(toJSON(out, digits = NA, auto_unbox = FALSE, na = "null"), "workflow.json")
