package io.dcatalyst.tables.xlsx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.table.TableLimits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML file of a workbook, element by element, with no entities and in bounded memory. */
final class XmlPart implements Closeable {
  private static final int MOST_DEPTH = 100;
  private static final String JDK_LIMITS = "http://www.oracle.com/xml/jaxp/properties/";
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Unzipped bytes;
  private final XMLStreamReader xml;
  private int depth;

  XmlPart(Unzipped bytes) throws IOException {
    this.bytes = bytes;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // With no DTD, all that these would count is the likes of &amp; in a long sheet.
    factory.setProperty(JDK_LIMITS + "totalEntitySizeLimit", "0");
    factory.setProperty(JDK_LIMITS + "maxGeneralEntitySizeLimit", "0");
    try {
      xml = factory.createXMLStreamReader(new InputStreamReader(TextInput.decode(bytes), UTF_8));
    } catch (XMLStreamException e) {
      throw explain(e);
    }
  }

  int depth() {
    return depth;
  }

  /** Moves to the next element at any depth, if there is one. */
  boolean next() throws IOException {
    return nextWithin(0);
  }

  /** The same, but stops at the end of the element that has this depth. */
  boolean nextWithin(int outer) throws IOException {
    while (depth >= outer) {
      int event = advance();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_DOCUMENT) {
        return event == XMLStreamConstants.START_ELEMENT;
      }
    }
    return false;
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** An attribute in any namespace, or "". */
  String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  /** The text of the present element, to its end. */
  String text() throws IOException {
    StringBuilder text = new StringBuilder();
    appendText(text);
    return unescape(text.toString());
  }

  /** The same for a string of several runs, without the phonetic guides of East Asian text. */
  String richText() throws IOException {
    StringBuilder text = new StringBuilder();
    int outer = depth;
    while (nextWithin(outer)) {
      if (is("t")) {
        appendText(text);
      } else if (is("rPh")) {
        appendText(new StringBuilder());
      }
    }
    return unescape(text.toString());
  }

  private void appendText(StringBuilder text) throws IOException {
    int outer = depth;
    while (depth >= outer) {
      if (advance() == XMLStreamConstants.CHARACTERS) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
        if (text.length() > TableLimits.CELL_LENGTH) {
          throw new IOException("a cell is longer than the limit of 1 MiB");
        }
      }
    }
  }

  /** Excel writes a character that XML forbids as, say, _x000D_. */
  private static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))))
        : text;
  }

  private int advance() throws IOException {
    bytes.startToken();
    int event;
    try {
      event = xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
    } catch (XMLStreamException e) {
      throw explain(e);
    }
    depth += event == XMLStreamConstants.START_ELEMENT ? 1 : 0;
    depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
    if (depth > MOST_DEPTH || event == XMLStreamConstants.DTD) {
      throw new IOException("the workbook's XML is not as a spreadsheet writes it");
    }
    return event;
  }

  private static IOException explain(XMLStreamException e) {
    return e.getNestedException() instanceof IOException cause
        ? cause
        : new IOException("the workbook is damaged: its XML is malformed", e);
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
