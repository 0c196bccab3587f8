# R's answers to the studies listed in a folder's studies.tsv, as one TSV file for each.
suppressMessages({ library(MASS); library(survival) })
options(warn = -1)
invisible(Sys.setlocale("LC_COLLATE", "C"))
setwd(commandArgs(TRUE)[1])
tight <- glm.control(epsilon = 1e-14, maxit = 200)

tweedie <- function(p) {
  family <- quasipoisson()
  family$variance <- function(mu) mu^p
  family$dev.resids <- function(y, mu, wt)
    2 * wt * (y^(2 - p) / ((1 - p) * (2 - p)) - y * mu^(1 - p) / (1 - p) + mu^(2 - p) / (2 - p))
  family
}

cox <- function(formula, d) {
  d <- droplevels(d[d$w > 0, ])
  rough <- coxph(formula, d, weights = w, x = TRUE, model = TRUE)
  kept <- !is.na(coef(rough))
  x <- rough$x[, kept, drop = FALSE]
  w <- model.weights(rough$model)
  o <- if (is.null(model.offset(rough$model))) 0 * w else model.offset(rough$model)
  fit <- coxph(rough$y ~ x + offset(o) + strata(rough$strata), weights = w, robust = TRUE,
               control = coxph.control(eps = 1e-14, toler.chol = 1e-15, iter.max = 25))
  se <- sqrt(diag(fit$naive.var))
  terms <- matrix(NA, length(kept), 4, dimnames = list(names(kept)))
  terms[kept, ] <- cbind(coef(fit), se, 2 * pnorm(-abs(coef(fit) / se)), sqrt(diag(fit$var)))
  list(terms = terms, statistics = c(log_likelihood = fit$loglik[2], aic = AIC(fit),
                                     spread = diff(range(x %*% coef(fit)))))
}

generalized <- function(name, formula, d) {
  family <- switch(name, gaussian = gaussian(), binomial = binomial(), gamma = Gamma("log"),
                   poisson = , "negative-binomial" = poisson(),
                   tweedie(as.numeric(sub(".*:", "", name))))
  # A tight fit would also tighten the test for aliased terms, so it gets the others only.
  rough <- glm(formula, family, d, weights = w, control = glm.control(maxit = 1))
  frame <- model.frame(rough)
  kept <- !is.na(coef(rough))
  x <- model.matrix(rough)[, kept, drop = FALSE]
  y <- model.response(frame)
  w <- model.weights(frame)
  o <- if (is.null(model.offset(frame))) 0 * w else model.offset(frame)
  if (name == "negative-binomial") {
    theta <- glm.nb(y ~ x - 1 + offset(o), weights = w, control = glm.control(1e-12, 100))$theta
    family <- negative.binomial(theta)
  }
  fit <- glm(y ~ x - 1 + offset(o), family, weights = w, subset = w > 0, control = tight)
  # Its weights lag a step behind, and scoring is slow for a link that is not canonical.
  for (i in 1:if (name %in% c("gaussian", "binomial", "poisson")) 1 else 8) fit <- update(fit, start = coef(fit))
  null <- if (attr(terms(rough), "intercept")) update(fit, . ~ 1 + offset(o), start = NULL)
          else update(fit, . ~ 0 + offset(o), start = NULL)
  fixed <- name %in% c("binomial", "poisson", "negative-binomial")
  s <- summary(fit, dispersion = if (fixed) 1)
  scores <- model.matrix(fit) * fit$weights * fit$residuals
  sandwich <- s$cov.unscaled %*% crossprod(scores) %*% s$cov.unscaled
  terms <- matrix(NA, length(kept), 4, dimnames = list(names(kept)))
  terms[kept, ] <- cbind(s$coefficients[, c(1, 2, 4), drop = FALSE], sqrt(abs(diag(sandwich))))
  statistics <- c(deviance = deviance(fit), null_deviance = deviance(null), dispersion = s$dispersion,
                  log_likelihood = logLik(fit), aic = AIC(fit))
  if (name == "negative-binomial") statistics <- c(statistics + c(0, 0, 0, 0, 2), theta = theta)
  # On the way to infinity, a row's mean all but reaches the end of its range.
  spread <- switch(name, gaussian = , gamma = 0, binomial = max(abs(fit$linear.predictors)),
                   log(max(mean(fit$y), 1e-6) / min(fitted(fit))))
  list(terms = terms, statistics = c(statistics[!is.na(statistics)], spread = spread))
}

studies <- read.delim("studies.tsv", header = FALSE, quote = "", col.names = c("id", "family", "formula", "relevelled"))
for (i in seq_len(nrow(studies))) with(studies[i, ], {
  d <- read.csv(file.path(id, "pooled.csv"), check.names = FALSE, stringsAsFactors = TRUE)
  if (relevelled == "true") d$a <- relevel(d$a, "q")
  # The numbers of k are also used as numbers, so only factor(k) has the other reference.
  factor <- function(x) if (relevelled == "true" && identical(substitute(x), quote(k)))
    relevel(base::factor(x), "10") else base::factor(x)
  formula <- as.formula(gsub("(.)", "(b + x + u)", paste(formula, if (family == "cox") "+ strata(.site)"), fixed = TRUE))
  d$.site <- factor(d$.site)
  lines <- tryCatch({
    a <- if (family == "cox") cox(formula, d) else generalized(family, formula, d)
    c(paste("term", rownames(a$terms), apply(a$terms, 1, function(row)
        paste(sprintf("%.17g", row), collapse = "\t")), sep = "\t"),
      paste("statistic", names(a$statistics), sprintf("%.17g", a$statistics), sep = "\t"))
  }, error = function(e) paste("error", gsub("\\s", " ", conditionMessage(e)), sep = "\t"))
  writeLines(gsub("\tNA\\b", "\tNaN", lines), file.path(id, "answer.tsv"))
})
