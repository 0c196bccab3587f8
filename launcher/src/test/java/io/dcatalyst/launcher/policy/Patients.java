package io.dcatalyst.launcher.policy;

import io.dcatalyst.common.io.AtomicFiles;
import java.nio.file.Path;
import java.util.Random;

/**
 * A made-up site's table. Its first patient alone is 29, is in ward c as a man, and has a weight.
 * Only ten patients have a lab value.
 */
final class Patients {
  static final String HEADER = "age,sex,ward,dose,lab,died,weight,income\n";

  private Patients() {}

  static Path write(Path file, int site, int rows) {
    Random random = new Random(site);
    StringBuilder text = new StringBuilder(HEADER);
    for (int row = 0; row < rows; row++) {
      int ward = row == 0 ? 2 : row / 2 % 3;
      text.append(row == 0 ? 29 : 40 + random.nextInt(40))
          .append(row == 0 || (row % 2 == 0 && ward < 2) ? ",m," : ",f,")
          .append((char) ('a' + ward))
          .append(',')
          .append(1 + random.nextDouble())
          .append(',')
          .append(row < 10 ? "" + random.nextGaussian() : "")
          .append(random.nextBoolean() ? ",1" : ",0")
          .append(row == 0 ? ",1," : ",0,")
          .append(random.nextInt(1000))
          .append('\n');
    }
    AtomicFiles.writeString(file, text.toString());
    return file;
  }
}
