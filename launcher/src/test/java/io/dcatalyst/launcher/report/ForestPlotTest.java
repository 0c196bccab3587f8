package io.dcatalyst.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The page is left in {@code target/reports/forest}, to be looked at. */
@Tag("slow")
class ForestPlotTest {
  private static final Path FOLDER = Path.of("target", "reports", "forest").toAbsolutePath();
  private static final String LEVEL = "<script>console.error('ran')</script> & more";

  /** Labels that overlap another, or leave the image. */
  private static final String COLLISIONS =
      """
      [...document.querySelectorAll('.forest text')].filter((text, i, all) => {
        const a = text.getBBox(), image = text.ownerSVGElement.viewBox.baseVal;
        const hits = b => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 12;
        return a.x < 0 || a.x + a.width > image.width || a.y + a.height > image.height
            || all.slice(0, i).some(other => hits(other.getBBox()));
      }).map(text => text.textContent)""";

  @Test
  void showsSixtyTermsWithLongNames() throws IOException {
    Random random = new Random(1);
    List<String> lines =
        new ArrayList<>(
            List.of(
                "y,Blood pressure at the first admission to intensive care (mmHg),"
                    + "W".repeat(150)
                    + ",habit,region"));
    for (int row = 0; row < 3000; row++) {
      lines.add(
          random.nextInt(2)
              + ","
              + random.nextInt(200)
              + ","
              + random.nextDouble() / 50
              + ","
              + (row % 2 == 0 ? LEVEL : "none")
              + ",district "
              + random.nextInt(58));
    }
    Path data = Files.write(Files.createDirectories(FOLDER).resolve("study.csv"), lines);
    Cli.run("regress", data, "--family binomial --formula y~. --runtime threads --out", FOLDER)
        .exits(0);

    try (Browser browser = new Browser()) {
      for (int width : new int[] {1200, 380}) {
        browser.open(FOLDER.resolve("report.html"), width);
        assertThat(browser.texts(".forest .name title")).hasSize(60);
        assertThat(browser.texts(".coefficients td:first-child")).hasSize(61);
        assertThat(String.join(" ", browser.texts(".forest text")))
            .contains(LEVEL, "1 (reference)", "Odds ratio (log scale)");
        assertThat((List<?>) browser.evaluate(COLLISIONS)).isEmpty();
      }
    }
  }
}
