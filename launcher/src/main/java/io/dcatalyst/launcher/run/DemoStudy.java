package io.dcatalyst.launcher.run;

import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.table.MemoryTable;
import io.dcatalyst.launcher.data.ProgramData;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A made-up study: does a treatment prevent readmission, at three hospitals that differ? */
public final class DemoStudy {
  private static final String FORMULA =
      "readmitted ~ treatment + I(age / 10) + sex + factor(stage) + log(crp) + .site";
  private static final List<String> COLUMNS =
      List.of("readmitted", "treatment", "age", "sex", "stage", "crp", "days", "visits");

  private DemoStudy() {}

  /** The same rows on every machine. */
  public static TrainingData create() {
    return new TrainingData(
        List.of(site("north", 0, 900), site("harbour", 1, 600), site("valley", 2, 300)));
  }

  /** Adds the study's formula and its family, unless the user has another question. */
  public static OptionValues ask(OptionValues given) {
    if (given.has(Options.FORMULA)) {
      return given;
    }
    OptionValues asked = given.with(Options.FORMULA, FORMULA);
    return given.has(Options.FAMILY) ? asked : asked.with(Options.FAMILY, "binomial");
  }

  private static DataSource site(String hospital, int id, int patients) {
    Random random = new Random(id + 1);
    Map<String, List<Object>> columns = new LinkedHashMap<>();
    for (int patient = 0; patient < patients; patient++) {
      List<Object> row = patient(id, random);
      for (int c = 0; c < COLUMNS.size(); c++) {
        columns.computeIfAbsent(COLUMNS.get(c), name -> new ArrayList<>()).add(row.get(c));
      }
    }
    String name = hospital + " (made up)";
    return ProgramData.table(name, () -> new MemoryTable(name, columns));
  }

  /** The smallest hospital sees no stage 4, and one test in thirty was not done. */
  private static List<Object> patient(int hospital, Random random) {
    boolean treated = random.nextBoolean();
    double age = Math.rint(62 + 4 * hospital + 11 * random.nextGaussian());
    boolean male = random.nextBoolean();
    int stage = 1 + random.nextInt(hospital == 2 ? 3 : 4);
    double logCrp = 2 + 0.8 * random.nextGaussian();
    double risk =
        StrictMath.exp(
            -4 - (treated ? 0.5 : 0) + 0.03 * age + 0.3 * stage + 0.25 * logCrp + 0.2 * hospital);
    double days =
        Math.ceil(-365 * StrictMath.log(1 - random.nextDouble()) / StrictMath.log1p(risk));
    return List.of(
        days <= 365 ? 1 : 0,
        treated ? "new" : "control",
        age,
        male ? "male" : "female",
        stage,
        random.nextInt(30) == 0 ? Double.NaN : Math.ceil(10 * StrictMath.exp(logCrp)) / 10,
        Math.min(days, 365),
        Math.floor(-3 * risk * StrictMath.log(1 - random.nextDouble())));
  }
}
