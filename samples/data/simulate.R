# Writes policies.csv, the simulated motor policies that the docs use. Run it in this folder.
set.seed(1)
n <- 600
region <- sample(c("east", "north", "south"), n, TRUE)
age <- sample(18:80, n, TRUE)
exposure <- round(runif(n, 0.5, 3), 2)
risk <- c(east = 0, north = 0.4, south = -0.3)[region] - 0.015 * (age - 45)
claims <- rnbinom(n, size = 4, mu = exposure * exp(risk - 0.3))
cost <- ifelse(claims > 0, round(rgamma(n, 3, 3 / exp(7 + risk / 2))), NA)
lapsed <- ifelse(runif(n) < plogis(-0.5 - 0.04 * (age - 45) + (region == "south")), "yes", "no")
plan <- sapply(age, function(a) sample(c("basic", "plus", "premium"), 1, prob = exp(c(0, 0.02, 0.04) * (a - 50))))
rating <- cut(0.03 * (age - 45) - risk + rlogis(n), c(-Inf, -0.7, 0.9, Inf), c("low", "medium", "high"))
write.csv(data.frame(agent = rep(1:60, each = 10), region, age, exposure, claims, cost, lapsed, plan, rating),
          "policies.csv", row.names = FALSE, quote = FALSE)
