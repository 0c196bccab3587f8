package io.dcatalyst.launcher.report;

import io.dcatalyst.common.formula.Caption;
import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.regression.TableText;
import io.dcatalyst.launcher.regression.TermRow;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** A line of a forest plot. Those of a heading and of a reference level have no row. */
record ForestLine(Kind kind, String name, Optional<TermRow> row) {
  enum Kind {
    TERM,
    HEADING,
    REFERENCE,
    LEVEL
  }

  ForestLine {
    name = TableText.oneLine(name);
  }

  /** The intercept is no effect, and is on another scale, so it is shown only if it is alone. */
  static List<ForestLine> of(RegressionTable table) {
    List<TermRow> all = table.rows();
    List<Caption> captions = table.captions();
    if (captions.isEmpty()) {
      return List.of(new ForestLine(Kind.TERM, all.get(0).term(), Optional.of(all.get(0))));
    }
    Iterator<TermRow> rows = all.listIterator(all.size() - table.encoding().features().size());
    List<ForestLine> lines = new ArrayList<>();
    for (Caption caption : captions) {
      caption
          .factor()
          .ifPresent(name -> lines.add(new ForestLine(Kind.HEADING, name, Optional.empty())));
      caption
          .reference()
          .ifPresent(name -> lines.add(new ForestLine(Kind.REFERENCE, name, Optional.empty())));
      Kind kind = caption.factor().isPresent() ? Kind.LEVEL : Kind.TERM;
      caption
          .columns()
          .forEach(name -> lines.add(new ForestLine(kind, name, Optional.of(rows.next()))));
    }
    return lines;
  }

  boolean indented() {
    return kind == Kind.REFERENCE || kind == Kind.LEVEL;
  }
}
