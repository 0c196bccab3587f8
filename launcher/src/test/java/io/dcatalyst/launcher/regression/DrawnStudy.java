package io.dcatalyst.launcher.regression;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A study that a seed decides: its family, its formula and its sites' tables. Those may have empty
 * cells of a cross, levels that a site lacks, holes, tied times, zero weights, and a site with no
 * events or no rows.
 */
final class DrawnStudy {
  private static final List<String> FAMILIES =
      List.of(
          "gaussian", "binomial", "poisson", "negative-binomial", "gamma", "tweedie:1.4", "cox");
  private static final List<String> FACTORS =
      List.of(
          "a",
          "b",
          "factor(k)",
          "I(x > 0)",
          "flag",
          "factor(u >= 2)",
          "I(a != \"q\" & x<1)",
          "I(x > 1 | !flag)");
  private static final List<String> NUMBERS =
      List.of(
          "x",
          "u",
          "log(u)",
          "sqrt(u+1)",
          "I(x^2)",
          "I(2*x - u/4)",
          "`dose (mg)`",
          "year",
          "I(-x/1e5*100000)",
          "I(u^-0.5)",
          "log10(`dose (mg)` + 1)",
          "abs(x)",
          "exp(-u)",
          "I((year - 2000)/10)",
          "I(x * (b == 'yes'))",
          "I(k)");
  private static final String HEADER = "y,n,time,a,b,k,flag,x,u,dose (mg),year,exposure,w";

  final int seed;
  final String family;
  final String formula;
  final int sites;
  final String graph;

  /** Whether the factors a and k have other references than their first levels. */
  final boolean relevelled;

  private final Random random;
  private final boolean emptyCell;
  private final int weighting;
  private final int quietSite;
  private final int emptySite;
  private final int coding;
  private final int rows;

  /** The size of a typical response, where the family has a scale. */
  private final double scale;

  DrawnStudy(int seed) {
    this.seed = seed;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    family = FAMILIES.get(seed % FAMILIES.size()).replace("1.4", "1." + (1 + random.nextInt(9)));
    sites = 1 + random.nextInt(5);
    emptyCell = random.nextBoolean();
    weighting = random.nextInt(3);
    quietSite = sites > 2 && random.nextInt(3) == 0 ? 1 : -1;
    emptySite = sites > 2 && random.nextInt(3) == 0 ? 2 * random.nextInt(2) : -1;
    coding = random.nextInt(family.equals("binomial") ? 4 : 3);
    rows = List.of(150, 500, 500, 1500).get(random.nextInt(4));
    scale = List.of(1.0, 1.0, 1e-3, 1e6).get(random.nextInt(4));
    graph = random.nextBoolean() ? "complete" : "path";
    relevelled = random.nextInt(5) == 0;
    formula = response() + " ~ " + predictors();
  }

  /** With more terms, if any are given. */
  TrainingSpec spec(String more) {
    TrainingSpec spec = InMemoryStudy.spec(family, formula + more).with(Options.ROW_WEIGHT, "w");
    spec = relevelled ? spec.with(Options.REFERENCE, Map.of("a", "q", "k", "10")) : spec;
    return formula.contains("(.)") ? spec.with(Options.FEATURES, List.of("b", "x", "u")) : spec;
  }

  private String response() {
    return switch (family) {
      case "cox" -> "Surv(time, y)";
      case "binomial" -> List.of("y", "cbind(y, n - y)", "I(y > 0)", "y").get(coding);
      case "gaussian" -> List.of("y", "log(abs(y) + exposure)", "I(y / exposure)").get(coding);
      default -> "y";
    };
  }

  private String predictors() {
    StringBuilder text = new StringBuilder(random.nextInt(10) == 0 ? "0 + " : "").append(term());
    for (int more = random.nextInt(3); more > 0; more--) {
      text.append(" + ").append(term());
    }
    text.append(random.nextInt(5) == 0 ? " - " + variable() + ":b" : "");
    text.append(relevelled ? " + a + factor(k)" : "");
    text.append(random.nextInt(5) == 0 ? " - 1" : "");
    text.append(random.nextInt(10) == 0 ? " + offset(x / 4)" : "");
    text.append(random.nextInt(3) == 0 ? " + offset(log(exposure))" : "");
    if (family.equals("cox")) {
      text.append(List.of("", "", "", " + strata(b)", " + strata(flag, k)").get(random.nextInt(5)));
    } else if (sites > 2 && random.nextInt(3) == 0) {
      text.append(random.nextBoolean() ? " + .site" : " + .site * u");
    }
    return text.toString();
  }

  private String term() {
    return switch (random.nextInt(10)) {
      case 5 -> List.of("(.)", "(.)^2", "(.):flag").get(random.nextInt(3));
      case 6 -> variable() + ":" + variable() + (random.nextBoolean() ? ":" : " * ") + variable();
      case 0 -> "a:b";
      case 1 -> variable() + ":" + variable();
      case 2 -> variable() + " * " + variable();
      case 3 -> "(" + variable() + " + " + variable() + "):" + variable();
      case 4 -> random.nextBoolean() ? "(b + x + flag)^2" : variable() + "/" + variable();
      default -> variable();
    };
  }

  private String variable() {
    List<String> among = random.nextBoolean() ? FACTORS : NUMBERS;
    return among.get(random.nextInt(among.size()));
  }

  /** Writes each site's file, which it returns, and {@code pooled.csv} for R. */
  List<Path> write(Path folder) throws IOException {
    Files.createDirectories(folder);
    List<String> pooled = new ArrayList<>(List.of(HEADER + ",.site"));
    List<Path> files = new ArrayList<>();
    for (int site = 0; site < sites; site++) {
      List<String> lines = new ArrayList<>(List.of(HEADER));
      for (int left = site == emptySite ? 0 : rows / sites + random.nextInt(60); left > 0; left--) {
        String row = row(site);
        lines.add(row);
        pooled.add(row + "," + site);
      }
      files.add(Files.write(folder.resolve("site-" + site + ".csv"), lines));
    }
    Files.write(folder.resolve("pooled.csv"), pooled);
    return files;
  }

  private String row(int site) {
    int a = site == 1 ? 1 + random.nextInt(2) : random.nextInt(3);
    int b = emptyCell && a == 2 ? 0 : random.nextInt(2);
    double x = Math.rint(random.nextGaussian() * 100) / 100;
    double exposure = 0.5 + random.nextInt(4) / 2.0;
    double mean = exposure * Math.exp(0.3 * x + 0.2 * a - 0.4 * b);
    int trials = coding == 1 ? random.nextInt(6) : 1;
    double y = site == quietSite && !family.equals("gamma") ? 0 : outcome(mean, trials);
    double weight = weighting == 0 ? 1 : random.nextInt(4) * (weighting == 1 ? 1 : 0.7);
    return String.join(
        ",",
        spell(y),
        "" + trials,
        "" + Math.ceil(exponential() / mean * (emptyCell ? 4 : 400)),
        List.of("P", "q", "r s").get(a),
        random.nextInt(40) == 0 ? "NA" : List.of("no", "yes").get(b),
        "" + List.of(2, 10, -1).get(random.nextInt(3)),
        truth(random.nextBoolean()),
        random.nextInt(25) == 0 ? "NA" : "" + x,
        "" + (1 + random.nextInt(300)) / 100.0,
        "" + random.nextInt(1000),
        "" + (1990 + random.nextInt(30)),
        "" + exposure,
        "" + weight);
  }

  private String spell(double y) {
    if (family.equals("cox")) {
      return coding == 2 ? truth(y > 0) : "" + (y + coding);
    }
    return coding == 3 ? List.of("alive", "dead").get((int) y) : "" + y;
  }

  private static String truth(boolean value) {
    return value ? "TRUE" : "FALSE";
  }

  private double outcome(double mean, int trials) {
    return switch (family) {
      case "gaussian" -> scale * (mean + random.nextGaussian());
      case "binomial" -> (double) random.doubles(trials).filter(u -> u < mean / (1 + mean)).count();
      case "poisson" -> poisson(2 * mean) * Math.ceil(scale);
      case "negative-binomial" -> poisson(3 * mean * (exponential() + exponential()));
      case "gamma" -> scale * mean * (exponential() + exponential());
      case "cox" -> random.nextInt(4) == 0 ? 0 : 1;
      default -> scale * poisson(mean) * (1 + exponential());
    };
  }

  private double exponential() {
    return -Math.log(1 - random.nextDouble());
  }

  private int poisson(double mean) {
    int count = 0;
    for (double time = exponential(); time < mean; time += exponential()) {
      count++;
    }
    return count;
  }

  @Override
  public String toString() {
    return "seed " + seed + ", " + sites + " sites, " + family + ": " + formula;
  }
}
