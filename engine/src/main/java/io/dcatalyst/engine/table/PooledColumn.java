package io.dcatalyst.engine.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.ColumnKind;
import io.dcatalyst.common.frame.ColumnProfile;
import io.dcatalyst.common.frame.Factor;
import io.dcatalyst.common.frame.TableProfile;
import io.dcatalyst.common.io.FileErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** One column as all sites have described it, and the kind that follows from that. */
final class PooledColumn {
  static final String LIKE_AN_ID =
      "its text is different in nearly every row, as a name or an id is";

  private record Part(TableProfile table, ColumnProfile column) {}

  private final String name;
  private final List<Part> parts = new ArrayList<>();

  PooledColumn(String name) {
    this.name = name;
  }

  void add(TableProfile table, ColumnProfile column) {
    parts.add(new Part(table, column));
  }

  String name() {
    return name;
  }

  /** The first of all tables, in the order in which they were added, that has no such column. */
  Optional<TableProfile> lackedBy(List<TableProfile> tables) {
    return IntStream.range(0, tables.size())
        .filter(
            t ->
                t == parts.size()
                    || (t < parts.size()
                        && !parts.get(t).table().name().equals(tables.get(t).name())))
        .mapToObj(tables::get)
        .findFirst();
  }

  private Optional<Part> first(Predicate<ColumnProfile> test) {
    return parts.stream().filter(part -> test.test(part.column())).findFirst();
  }

  private Optional<Part> first(ColumnKind kind) {
    return first(column -> column.kind() == kind);
  }

  boolean isEmpty() {
    return first(column -> column.kind() != ColumnKind.EMPTY).isEmpty();
  }

  boolean hasDates() {
    return first(ColumnKind.DATE).isPresent();
  }

  /** Beside another site's numbers, such text is a conflict instead, unless those are codes. */
  boolean isIdentifier(boolean categorical) {
    if (!categorical && (hasDates() || first(ColumnKind.NUMBER).isPresent())) {
      return false;
    }
    long texts = 0;
    long distinct = 0;
    for (Part part : parts) {
      if (part.column().kind() == ColumnKind.TEXT) {
        texts += part.column().texts();
        distinct += part.column().distinct();
      }
    }
    return first(ColumnProfile::isIdentifier).isPresent()
        || (texts >= ColumnProfile.LEAST_IDENTIFIERS
            && ColumnProfile.nearlyAllDiffer(texts, distinct));
  }

  /** Refuses a column that cannot be used. */
  ColumnKind kind(boolean categorical) {
    if (isIdentifier(categorical)) {
      throw new InputException(
          "column " + FileErrors.quote(name) + " cannot be used: " + LIKE_AN_ID);
    }
    Part measured = first(ColumnKind.NUMBER).or(() -> first(ColumnKind.DATE)).orElse(null);
    if (measured == null) {
      return isEmpty() ? ColumnKind.NUMBER : text();
    }
    ColumnKind kind = measured.column().kind();
    Part odd =
        first(
                column ->
                    column.strayLine() > 0
                        || (column.kind() != kind && column.kind() != ColumnKind.EMPTY))
            .orElse(null);
    if (odd == null) {
      return kind;
    }
    if (categorical) {
      return text();
    }
    throw conflict(measured, odd);
  }

  private ColumnKind text() {
    if (first(column -> !column.listed()).isPresent()) {
      throw Factor.tooManyLevels(name);
    }
    return ColumnKind.TEXT;
  }

  private InputException conflict(Part measured, Part odd) {
    ColumnProfile column = odd.column();
    String expected = contents(measured.column().kind());
    String problem;
    if (column.kind() == measured.column().kind()) {
      String cell = column.stray().isEmpty() ? "this cell" : FileErrors.quote(column.stray());
      problem = expected + ", but " + cell + " is not one";
    } else {
      problem =
          contents(column.kind()) + " here, but " + expected + " in " + measured.table().name();
    }
    return new InputException(
        (column.strayLine() > 0 ? odd.table().place(column.strayLine()) : odd.table().name())
            + ": column "
            + FileErrors.quote(name)
            + " holds "
            + problem
            + ". Correct the table, leave the column out with --ignore, or make its values levels with --categorical");
  }

  static String contents(ColumnKind kind) {
    return switch (kind) {
      case NUMBER -> "numbers";
      case DATE -> "dates";
      default -> "text";
    };
  }
}
