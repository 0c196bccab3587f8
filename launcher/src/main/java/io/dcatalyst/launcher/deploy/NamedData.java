package io.dcatalyst.launcher.deploy;

import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.tables.Source;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file or a database as the user has named it. It may be on another machine. */
public record NamedData(String location, @Nullable String sheet, @Nullable String query) {
  public NamedData {
    if (Source.isDatabase(location)) {
      // This refuses a URL with a password, before it can be written anywhere.
      UserData unused = UserData.of(location, sheet, query);
    }
  }

  /** Refuses what is not on this machine. */
  public UserData open() {
    return UserData.of(location, sheet, query).kept();
  }

  /** The options for whoever reads it where it is. */
  List<String> options() {
    List<String> options = new ArrayList<>(optionsOfCopy());
    if (query != null && Source.isDatabase(location)) {
      options.add("--query=" + query);
    }
    return options;
  }

  /** The same for its {@link Input}, which is never a database. */
  List<String> optionsOfCopy() {
    return sheet == null ? List.of() : List.of("--sheet=" + sheet);
  }
}
