# Writes peers.json: a small awkward study, and what R's survival, cmprsk and survey make of it.
# Run it in this folder.
library(survival)
library(cmprsk)
library(survey)
set.seed(4)
n <- 150
d <- data.frame(x = round(rnorm(n), 2), arm = sample(c("a", "b", "c"), n, TRUE),
                site = sample(c("north", "south"), n, TRUE), w = sample(1:3, n, TRUE))
first <- cbind(runif(n, 0, 16), rexp(n, 0.1 * exp(0.5 * d$x + 0.4 * (d$arm == "b"))),
               rexp(n, 0.12 * exp(-0.4 * d$x)))
d$cause <- max.col(-first) - 1
d$exact <- round(apply(first, 1, min), 5)
d$time <- ceiling(d$exact)
d$entry <- ifelse(runif(n) < 0.5, 0, floor(runif(n) * d$time))
d$state <- factor(d$cause)
d$id <- seq_len(n)
copies <- d[rep(d$id, d$w), ]
copies$id <- seq_len(nrow(copies))
times <- c(1, 4, 8)
patient <- data.frame(x = 0.5, arm = "b", site = "south")

rank <- function(formula, data) {
  test <- survdiff(formula, data)
  list(statistic = test$chisq, expected = rowSums(as.matrix(test$exp)))
}
means <- function(fit) {
  table <- summary(fit, rmean = 8)$table
  list(estimate = table[, "rmean"], stdError = table[, "se(rmean)"])
}
risks <- function(fit) {
  at <- summary(fit, times = times)
  list(estimate = at$pstate[, 2], stdError = at$std.err[, 2], low = at$lower[, 2],
       high = at$upper[, 2], lost = summary(fit, rmean = 8)$table[4:6, "rmean"])
}
slopes <- function(fit) list(estimate = fit$coef, stdError = sqrt(diag(fit$var)))
crr_of <- function(time, data) {
  fit <- crr(time, data$cause, model.matrix(~ x + arm, data)[, -1], gtol = 1e-12)
  path <- predict(fit, c(0.5, 1, 0))
  c(slopes(fit), list(risk = path[findInterval(times, path[, 1]), 2]))
}
weighted <- function(outcome, right, ties) {
  long <- finegray(as.formula(paste(outcome, "~ . +", right)), d, id = id, etype = "1")
  slopes(coxph(as.formula(paste("Surv(fgstart, fgstop, fgstatus) ~", right)), long,
               weights = fgwt, cluster = id, ties = ties))
}
by_cause <- function() {
  jumps <- sapply(1:2, function(k) {
    fit <- coxph(Surv(entry, time, cause == k) ~ x + arm, d, ties = "breslow")
    diff(c(0, summary(survfit(fit, patient), times = 1:8)$cumhaz))
  })
  cumsum(c(1, cumprod(1 - rowSums(jumps)))[1:8] * jumps[, 1])[times]
}
design <- svydesign(~psu, strata = ~site, weights = ~w, fpc = ~population, nest = TRUE,
                    data = transform(d, psu = (id - 1) %% 5, population = ifelse(site == "north", 20, 50)))

peers <- list(
  data = d[c("x", "arm", "site", "w", "cause", "exact", "time", "entry")],
  logRank = rank(Surv(time, cause == 1) ~ arm, d),
  logRankStrata = rank(Surv(time, cause == 1) ~ arm + strata(site), copies),
  logRankEntry = coxph(Surv(entry, exact, cause == 1) ~ arm, d)$score,
  logRankSurvey = svylogrank(Surv(exact, cause == 1) ~ arm, design, method = "large")[[2]][[1]],
  means = means(survfit(Surv(time, cause == 1) ~ arm, copies)),
  meansEntry = means(survfit(Surv(entry, time, cause == 1) ~ arm, d)),
  risks = risks(survfit(Surv(time, state) ~ arm, copies)),
  risksEntry = risks(survfit(Surv(entry, time, state) ~ arm, d, id = id)),
  gray = cuminc(d$exact, d$cause, d$arm)$Tests[1, "stat"],
  grayTies = cuminc(copies$time, copies$cause, copies$arm, copies$site)$Tests[1, "stat"],
  crr = crr_of(d$exact, d),
  crrTies = crr_of(copies$time, copies),
  efron = weighted("Surv(time, state)", "x + arm", "efron"),
  strata = weighted("Surv(time, state)", "x + arm + strata(site)", "breslow"),
  entry = weighted("Surv(entry, time, state)", "x + arm", "breslow"),
  rival = slopes(coxph(Surv(entry, time, cause == 2) ~ x + arm, d, ties = "breslow")),
  rivalRobust = slopes(coxph(Surv(time, cause == 2) ~ x + arm, d, robust = TRUE)),
  causeSpecific = by_cause()
)
jsonlite::write_json(peers, "peers.json", digits = 10, auto_unbox = TRUE, dataframe = "columns")
