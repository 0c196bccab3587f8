package io.dcatalyst.tables.postgres;

import io.dcatalyst.common.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The address of a database. One that holds a password is refused, and never repeated. */
public final class DatabaseUrl {
  private static final Pattern FORM =
      Pattern.compile("(?:jdbc:)?postgres(?:ql)?:(?://(?:([^/?@]*)@)?)?([^?]*)(?:\\?(.*))?");
  private static final Pattern PASSWORD =
      Pattern.compile(
          "(?is).*([?&;\\s](ssl)?(password|passwd|pass|pwd)\\s*=|//[^/?]*:[^?]*@|//[^/?:\\[]*:(?!\\d+[/,?]).*@).*");

  private final String name;
  private final String jdbc;

  /** Also takes libpq's form, {@code postgresql://user@host/database}. */
  public DatabaseUrl(String url) {
    Matcher parts = FORM.matcher(url);
    if (!parts.matches()) {
      throw new InputException(
          "the only database that can be read is PostgreSQL, as jdbc:postgresql://HOST/DATABASE");
    }
    if (PASSWORD.matcher(url).matches() || parts.group(2).contains("@")) {
      throw new InputException(
          "the database's URL holds a password, which others can see in the process list; take it"
              + " out, and put it in the environment variable PGPASSWORD");
    }
    name = "jdbc:postgresql:" + (url.contains("://") ? "//" : "") + parts.group(2);
    String user = parts.group(1) == null ? "" : "user=" + parts.group(1) + "&";
    jdbc = name + "?" + user + (parts.group(3) == null ? "" : parts.group(3));
  }

  /** Without its parameters. */
  public String name() {
    return name;
  }

  String jdbc() {
    return jdbc;
  }
}
