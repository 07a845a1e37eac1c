# Writes reports.json: the numbers behind a report's plots.  Run it in this folder: Rscript reports.R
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

jsonlite::write_json(digits = NA, path = "reports.json", list(
  levels = totals(d$k),
  bands = totals(floor(pmin(pmax(d$x, ends[1]), ends[2]) / width)),
  lift = totals(floor(10 * middle_share)),
  gini = gini(rate, exposure, d$w * d$count),
  tied_gini = gini(ave(d$count, d$g, FUN = sum) / ave(d$exposure, d$g, FUN = sum), d$exposure, d$count),
  partial = unname(residuals(fit, "partial")[, 1]),
  mosaic = as.vector(t(chisq.test(margin.table(HairEyeColor, 1:2))$residuals)),
  r_squared = c(r_squared(lm(amount ~ x + g, d, weights = w)), r_squared(lm(amount ~ 0 + z, d)))
))
