# Writes large.json: fits with many levels or columns, on the rows that Panel.cs makes. Needs Matrix, sandwich, glmnet, survival and nnet.
noise <- function(i, stream) {
  state <- (i * 7919 + stream * 104729) %% 1000003
  state <- (state * state + 12345) %% 1000003
  ((state * state + i) %% 1000003) / 1000003
}
panel <- function(rows, firms, workers) {
  i <- 0:(rows - 1)
  d <- data.frame(firm = i %% firms, worker = floor(workers * noise(i, 1)), g = floor(5 * noise(i, 3)))
  d$region <- d$firm %% 4
  d$x <- 2 * noise(i, 2) - 1 + sin(d$firm)
  signal <- 0.4 * d$x + 0.5 * cos(d$firm) + 0.3 * sin(d$worker)
  d$amount <- exp(signal + noise(i, 4))
  d$count <- floor(-log(1 - noise(i, 5)) * exp(signal))
  d$event <- as.numeric(noise(i, 6) < plogis(signal))
  d
}
exact <- glm.control(1e-13, 100)
out <- list()

d <- panel(3000, 600, 1)
fit <- glm(amount ~ x + factor(g) + factor(firm), Gamma("log"), d, control = exact)
# Fisher scoring converges slowly here, and each restart takes it a step further.
for (again in 1:8) fit <- update(fit, start = coef(fit))
first <- function(v) unname(v[1:12])
out$gamma <- list(
  estimate = first(coef(fit)), stdError = first(sqrt(diag(vcov(fit)))), deviance = deviance(fit),
  hc3 = first(sqrt(diag(sandwich::vcovHC(fit, "HC3")))),
  clustered = first(sqrt(diag(sandwich::vcovCL(fit, d$g * 10 + d$firm %% 10, type = "HC0")))),
  leverage = first(hatvalues(fit)), predictionError = first(predict(fit, se.fit = TRUE)$se.fit),
  wald = unname((coef(fit)[7] - coef(fit)[8])^2 / sum(vcov(fit)[7:8, 7:8] * c(1, -1, -1, 1))))
fit <- lm(amount ~ factor(region) + x + factor(firm), d)
out$nested <- list(estimate = first(coef(fit)), stdError = first(sqrt(diag(vcov(fit)))), aliased = names(which(is.na(coef(fit)))))

# Newton's method on a sparse matrix, after dropping the levels that are all zeros or all ones, and any aliased columns.
sparse <- function(d, y, factors, family, ridge = 0, terms = c("x", "factor(g)")) {
  repeat {
    pure <- function(f) ave(d[[y]], d[[f]], FUN = function(v) all(v == 0) || (family$family == "binomial" && all(v == 1))) == 1
    drop <- Reduce(`|`, lapply(factors, pure))
    if (ridge > 0 || !any(drop)) break
    d <- d[!drop, ]
  }
  x <- Matrix::sparse.model.matrix(reformulate(c(terms, sprintf("factor(%s)", factors))), d)
  penalty <- Matrix::Diagonal(x = c(0, rep(ridge, ncol(x) - 1)))
  beta <- numeric(ncol(x))
  for (step in 1:25) {
    mu <- family$linkinv(as.vector(x %*% beta))
    information <- Matrix::crossprod(x * sqrt(family$variance(mu))) + penalty
    change <- as.vector(Matrix::solve(information, Matrix::crossprod(x, d[[y]] - mu) - penalty %*% beta))
    beta <- beta + change / max(1, abs(change) / 2)
  }
  bread <- as.matrix(Matrix::solve(information, diag(1, ncol(x), 6)[, 2:6]))
  moves <- rowsum(as.matrix(x %*% bread) * (d[[y]] - mu), d$firm %% 50)
  list(estimate = beta[2:6], stdError = sqrt(diag(bread[2:6, ])), clustered = unname(sqrt(colSums(moves^2) * 50 / 49)),
       deviance = sum(family$dev.resids(d[[y]], mu, 1)))
}
d <- panel(36000, 6000, 1100)
out$poisson <- sparse(d, "count", "firm", poisson())
out$ridge <- sparse(d, "count", "firm", poisson(), ridge = 2)
out$logit <- sparse(d, "event", "firm", binomial())
out$twoWay <- sparse(d, "count", c("firm", "worker"), poisson())
out$withoutG <- sparse(d, "count", "firm", poisson(), terms = "x")["deviance"]

library(survival)
d <- panel(2400, 400, 30)
fit <- clogit(event ~ x + factor(worker) + strata(firm), d, control = coxph.control(1e-11))
out$matched <- list(estimate = unname(coef(fit)), stdError = unname(sqrt(diag(vcov(fit)))))

# Class 2 never occurs for worker 3, and class 0 never for worker 5. The other coefficients have limits.
d <- panel(2400, 400, 8)
d$class <- with(d, pmax(pmin(count, ifelse(worker == 3, 1, 2)), worker == 5))
fit <- nnet::multinom(class ~ x + factor(worker), d, reltol = 1e-16, maxit = 5000, trace = FALSE, Hess = TRUE)
out$classes <- list(slopes = unname(coef(fit)[, "x"]), logLikelihood = as.numeric(logLik(fit)))

x <- sapply(1:800, function(j) noise(0:79, j) - 0.5)
y <- as.numeric(noise(0:79, 900) < plogis(4 * (x[, 1] - x[, 400] + x[, 800])))
path <- glmnet::glmnet(x, y, "binomial", alpha = 0.8, lambda = c(5, 3, 2, 1) / 80, standardize = FALSE, thresh = 1e-22, maxit = 1e7)
out$wide <- list(estimate = as.vector(coef(path)[, 4]))

writeLines(jsonlite::toJSON(out, digits = 13), "large.json")
