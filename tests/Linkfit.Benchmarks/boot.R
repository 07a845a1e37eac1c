# Prints the time of 10,000 bootstrap fits with glm.fit, and the standard error of width.
crabs <- read.csv(commandArgs(TRUE)[1])
x <- model.matrix(~ spine + width + weight, crabs)
y <- as.numeric(crabs$satellites > 0)
family <- binomial()
refit <- function(data, rows) glm.fit(x[rows, ], y[rows], family = family)$coefficients
seconds <- system.time(result <- boot::boot(crabs, refit, R = 10000))[[3]]
writeLines(format(c(seconds, sd(result$t[, 3])), digits = 15))
