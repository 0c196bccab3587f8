package io.dcatalyst.bench;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The best of scikit-learn's solvers for logistic regression with l2 = 1/N. Each is stopped at its
 * first objective within 1e-6 of the optimum, or at the best time so far.
 *
 * @param seconds for the imports, reading the file and fitting
 */
record ScikitLearn(String solver, double seconds, double error) {
  private static final String RACE =
      """
      import time
      start = time.monotonic()
      import math, signal, sys, warnings
      from sklearn.datasets import load_svmlight_file
      from sklearn.linear_model import LogisticRegression
      from sklearn.linear_model._linear_loss import LinearModelLoss
      warnings.simplefilter("ignore")
      x, y = load_svmlight_file(sys.argv[1], zero_based=False)
      loading = time.monotonic() - start
      optimum, limit, classes = float(sys.argv[2]), float(sys.argv[3]), len(set(y))

      class Stop(BaseException): pass
      def stop(*unused): raise Stop
      signal.signal(signal.SIGALRM, stop)

      # Versions scale the objective differently, but the first is that of zero weights.
      def error(): return 1 - optimum / (min(seen) / seen[0] * math.log(classes)) if seen else 1
      def watched(method, pick):
          def call(*arguments, **named):
              result = method(*arguments, **named)
              seen.append(pick(result))
              if error() <= 1e-6: stop()
              return result
          return call
      LinearModelLoss.loss = watched(LinearModelLoss.loss, lambda value: value)
      LinearModelLoss.loss_gradient = watched(LinearModelLoss.loss_gradient, lambda pair: pair[0])

      results = []
      for solver in ["newton-cholesky"] * (classes == 2) + ["newton-cg", "lbfgs"]:
          seen, start = [], time.monotonic()
          try:
              signal.setitimer(signal.ITIMER_REAL, limit)
              model = LogisticRegression(solver=solver, fit_intercept=False, tol=1e-14, max_iter=10**5)
              model.fit(x.toarray() if solver == "newton-cholesky" else x, y)
          except Stop: pass
          signal.setitimer(signal.ITIMER_REAL, 0)
          took = time.monotonic() - start
          results.append((max(error(), 1e-6), took, solver, error()))
          if error() <= 1e-6: limit = took
      _, took, solver, reached = min(results)
      print(solver, loading + took, reached)
      """;

  /** No solver gets more than {@code limit} seconds. */
  static ScikitLearn best(Commands commands, Path data, double optimum, int limit)
      throws IOException, InterruptedException {
    commands.time(
        List.of(Peers.PYTHON, "-c", RACE, data.toString(), "" + optimum, "" + limit), Map.of(), 0);
    List<String> words = Splitter.on(' ').splitToList(Files.readString(commands.log()).strip());
    return new ScikitLearn(
        words.get(0), Double.parseDouble(words.get(1)), Double.parseDouble(words.get(2)));
  }

  String program() {
    return "scikit-learn, `" + solver + "`";
  }
}
