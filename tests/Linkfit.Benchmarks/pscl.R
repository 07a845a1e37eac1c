# Prints the time of pscl's zero-inflated Poisson on the first 50,000 claims, and its log-likelihood.
arguments <- commandArgs(TRUE)
rows <- data.table::fread(arguments[1], nrows = 50000)
rows$thinned <- ifelse((seq_len(nrow(rows)) - 1) %% 10 < ifelse(rows$x0 > 0, 4, 2), 0, rows$y)
seconds <- system.time(fit <- pscl::zeroinfl(as.formula(arguments[2]), rows))[[3]]
writeLines(format(c(seconds, logLik(fit)), digits = 15))
