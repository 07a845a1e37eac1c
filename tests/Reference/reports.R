# Writes reports.json: the numbers behind a report's plots, and rating tables.  Run it in this folder: Rscript reports.R
d <- read.csv("sim.csv")
tight <- glm.control(epsilon = 1e-14, maxit = 100)
fit <- glm(count ~ poly(x, 2) + z + g + offset(log(exposure)), poisson, d, weights = w, control = tight)
exposure <- d$w * d$exposure

totals <- function(group) {
  sums <- function(values) as.vector(tapply(values, group, sum))
  list(exposure = sums(exposure), actual = sums(d$w * d$count) / sums(exposure), fitted = sums(d$w * fitted(fit)) / sums(exposure))
}

# By pairs: the chance that a unit of the response outranks a unit of exposure, less the chance of the reverse.
gini <- function(rate, exposure, actual) sum(sign(outer(rate, rate, "-")) * outer(actual, exposure)) / sum(actual) / sum(exposure)

rate <- fitted(fit) / d$exposure
middle_share <- sapply(rate, function(r) sum(exposure[rate < r]) + sum(exposure[rate == r]) / 2) / sum(exposure)
ends <- quantile(d$x, c(0.005, 0.995))
widths <- as.vector(outer(c(1, 2, 5), 10^(-3:3)))
width <- min(widths[widths >= diff(ends) / 20])
r_squared <- function(m) with(summary(m), sprintf("R-squared: %.4f    Adjusted R-squared: %.4f", r.squared, adj.r.squared))

# A rating table's base rate and rows, each given as the weights of its coefficients. A reference has none.
rating <- function(m, rows, exposure, covariance = vcov(m), critical = qnorm(0.975)) {
  weights <- t(sapply(rows, function(named) as.numeric(names(coef(m)) %in% named)))
  estimate <- drop(weights %*% coef(m))
  error <- sqrt(rowSums((weights %*% covariance) * weights))
  list(relativity = exp(estimate), lower = exp(estimate - critical * error), upper = exp(estimate + critical * error), exposure = exposure)
}
by_cell <- function(values, ...) as.vector(tapply(values, rev(list(...)), sum))
refitted <- function(m) update(m, start = coef(m))

crossed <- refitted(glm(count ~ g * h + x + g:x + offset(log(exposure)), poisson, d, weights = w, control = tight))
crossed_rows <- list("(Intercept)", NULL, "gb", "gc", "gd", NULL, "hyes", "x",
                     NULL, NULL, NULL, "gb:hyes", NULL, "gc:hyes", NULL, "gd:hyes", NULL, "gb:x", "gc:x", "gd:x")
crossed_exposure <- c(sum(exposure), by_cell(exposure, d$g), by_cell(exposure, d$h), sum(exposure), by_cell(exposure, d$g, d$h), by_cell(exposure, d$g))
scores <- model.matrix(crossed) * d$w * (d$count - fitted(crossed))
severity <- refitted(glm(amount ~ g + I(x > 0), Gamma("log"), d, weights = w, control = tight))

# A curve's relativity at a value is its prediction there over that at the lowest value.
curved <- refitted(glm(count ~ splines::ns(set, 3), poisson, d, control = tight))
at <- model.matrix(delete.response(terms(curved)), data.frame(set = sort(unique(d$set))))
steps <- unname(rbind(at[1, ], sweep(at, 2, at[1, ])))
curve_logs <- drop(steps %*% coef(curved))
curve_margins <- qnorm(0.975) * sqrt(rowSums((steps %*% vcov(curved)) * steps))

jsonlite::write_json(digits = NA, path = "reports.json", list(
  levels = totals(d$k),
  bands = totals(floor(pmin(pmax(d$x, ends[1]), ends[2]) / width)),
  lift = totals(floor(10 * middle_share)),
  gini = gini(rate, exposure, d$w * d$count),
  tied_gini = gini(ave(d$count, d$g, FUN = sum) / ave(d$exposure, d$g, FUN = sum), d$exposure, d$count),
  partial = unname(residuals(fit, "partial")[, 1]),
  mosaic = as.vector(t(chisq.test(margin.table(HairEyeColor, 1:2))$residuals)),
  r_squared = c(r_squared(lm(amount ~ x + g, d, weights = w)), r_squared(lm(amount ~ 0 + z, d))),
  rating_crossed = rating(crossed, crossed_rows, crossed_exposure),
  rating_robust = rating(crossed, crossed_rows, crossed_exposure, vcov(crossed) %*% crossprod(scores) %*% vcov(crossed)),
  rating_severity = rating(severity, list("(Intercept)", NULL, "gb", "gc", "gd", NULL, "I(x > 0)TRUE"),
                           c(sum(d$w), by_cell(d$w, d$g), by_cell(d$w, d$x > 0)), critical = qt(0.95, df.residual(severity))),
  rating_curve = list(relativity = exp(curve_logs), lower = exp(curve_logs - curve_margins), upper = exp(curve_logs + curve_margins),
                      exposure = c(nrow(d), as.vector(table(d$set))))
))
