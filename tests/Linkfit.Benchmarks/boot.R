# Prints the time of 10,000 bootstrap fits with glm.fit, and the standard error of x1.
small <- read.csv(commandArgs(TRUE)[1])
x <- model.matrix(y ~ ., small)
y <- small$y
family <- binomial()
refit <- function(data, rows) glm.fit(x[rows, ], y[rows], family = family)$coefficients
seconds <- system.time(result <- boot::boot(small, refit, R = 10000))[[3]]
writeLines(format(c(seconds, sd(result$t[, 3])), digits = 15))
