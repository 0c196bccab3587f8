package io.dcatalyst.launcher.report;

import com.google.common.html.HtmlEscapers;
import java.util.List;

/** Markup. Users' text gets into it only through {@link #text}, and so stays text. */
record Html(String markup) {
  static Html text(String text) {
    return new Html(HtmlEscapers.htmlEscaper().escape(text));
  }

  static Html join(List<Html> parts) {
    StringBuilder markup = new StringBuilder();
    for (Html part : parts) {
      markup.append(part.markup).append('\n');
    }
    return new Html(markup.toString());
  }

  /** This inside an element; the attributes are names and values in turn. */
  Html in(String tag, Object... attributes) {
    StringBuilder element = new StringBuilder("<").append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      element.append(' ').append(attributes[i]).append("=\"");
      element.append(text(attributes[i + 1].toString()).markup).append('"');
    }
    return new Html(element + ">" + markup + "</" + tag + ">");
  }

  /** A value beside a bar that fills this share of its room. */
  static Html bar(String value, double share, String style) {
    String width = "width:" + Math.round(100 * share) + "%";
    Html fill = text("").in("i", "class", style, "style", width);
    return join(List.of(text(value).in("span"), fill.in("span"))).in("div", "class", "bar");
  }
}
