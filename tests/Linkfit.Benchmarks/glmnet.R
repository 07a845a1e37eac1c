# Prints the best of three times for glmnet's default path, its last deviance, and its lambdas.
suppressMessages(library(glmnet))
rows <- data.table::fread(commandArgs(TRUE)[1], nrows = 200000)
x <- as.matrix(rows[, !"y"])
seconds <- Inf
for (run in 1:3) seconds <- min(seconds, system.time(fit <- glmnet(x, rows$y, family = "binomial"))[[3]])
writeLines(format(c(seconds, tail(deviance(fit), 1), fit$lambda), digits = 15))
