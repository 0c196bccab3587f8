package io.dcatalyst.common.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  private final StringBuilder out = new StringBuilder();
  private final CsvWriter csv = new CsvWriter(out);

  @Test
  void keepsFormulasAsText() throws IOException {
    csv.row(List.of("=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "x;=1", "a=b"));

    assertThat(out).hasToString("'=1+1,'+A1,'-2+3,'@SUM(A1),' =1,\"'\t=1\",\"x;=1\",a=b\n");
  }

  @Test
  void keepsNumbersAsNumbers() throws IOException {
    csv.text("-5").text("+1e-3").text("-1,5").number(-0.25).number(Double.NaN).empty().endRow();

    assertThat(out).hasToString("-5,+1e-3,\"-1,5\",-0.25,,\n");
  }

  @Test
  void quotesWhatWouldBreakARowOrLoseIt() throws IOException {
    csv.row(List.of("a,b", "say \"x\"", "two\nlines"));
    csv.empty().endRow();

    assertThat(out).hasToString("\"a,b\",\"say \"\"x\"\"\",\"two\nlines\"\n\"\"\n");
  }
}
