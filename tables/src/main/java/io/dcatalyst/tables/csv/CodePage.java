package io.dcatalyst.tables.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * The encoding of text that is not UTF-8. No file says which it is, so this is a guess.
 *
 * @param allowsUtf8 whether what is sound UTF-8 is read as such, as in a file of mixed origin
 */
record CodePage(Charset charset, boolean allowsUtf8) {
  static final CodePage WESTERN = new CodePage(Charset.forName("windows-1252"), true);

  /** Those of Windows, DOS and the Mac for Latin letters. The first wins a tie. */
  private static final List<String> LATIN =
      List.of("windows-1252", "windows-1250", "IBM850", "x-MacRoman");

  private static final String USUAL_SIGNS = "°±²³µ£¥€§©®«»¼½¾×·¿¡“”„‘…•™‰†\u00a0";
  private static final String SIGNS_WITHIN_WORDS = "’´–—\u00a0";
  private static final Pattern WORD = Pattern.compile("[@-~\\x80-\\xff]++");
  private static final Pattern OTHER_SCRIPT =
      Pattern.compile("[\\x80-\\xff]{2}|(?:[\\x80-\\xff].){3}");

  String decode(byte[] bytes, int from, int to) {
    if (!allowsUtf8) {
      return new String(bytes, from, to - from, charset);
    }
    CharsetDecoder utf8 = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer out = CharBuffer.allocate(to - from);
    while (utf8.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, charset));
    }
    return out.flip().toString();
  }

  /** Judges by the start of a file. */
  static CodePage of(byte[] start) {
    if (Utf8.isWellFormed(start)) {
      return WESTERN;
    }
    List<String> words = new ArrayList<>();
    int sound = 0;
    Matcher word = WORD.matcher(new String(start, ISO_8859_1));
    while (word.find()) {
      if (word.group().chars().anyMatch(c -> c > Byte.MAX_VALUE)) {
        words.add(word.group());
        sound += Utf8.isWellFormed(start, word.start(), word.end() - word.start()) ? 1 : 0;
      }
    }
    if (2 * sound >= words.size()) {
      return WESTERN;
    }
    String text = String.join(" ", words);
    byte[] bytes = text.getBytes(ISO_8859_1);
    long high = text.chars().filter(c -> c > Byte.MAX_VALUE).count();
    boolean isLatin =
        2 * high < text.length() - words.size() + 1 || !OTHER_SCRIPT.matcher(text).find();
    return isLatin || looksWestern(words, bytes) ? latin(bytes) : otherScript(bytes);
  }

  /**
   * Short words such as "süß" are mostly accents, yet have plain letters, as no other script's do.
   */
  private static boolean looksWestern(List<String> words, byte[] bytes) {
    long mixed =
        words.stream().filter(word -> word.chars().anyMatch(c -> c <= Byte.MAX_VALUE)).count();
    return 2 * mixed >= words.size()
        && oddities(" " + new String(bytes, WESTERN.charset()) + " ") == 0;
  }

  private static CodePage latin(byte[] words) {
    return LATIN.stream()
        .filter(Charset::isSupported)
        .map(Charset::forName)
        .min(Comparator.comparingInt(charset -> oddities(" " + new String(words, charset) + " ")))
        .map(charset -> new CodePage(charset, charset.equals(WESTERN.charset())))
        .orElse(WESTERN);
  }

  /** Counts what a wrong code page gives: capitals after small letters, and signs within words. */
  private static int oddities(String text) {
    int count = 0;
    for (int i = 1; i < text.length() - 1; i++) {
      char c = text.charAt(i);
      char before = text.charAt(i - 1);
      boolean isWithin = Character.isLetter(before) && Character.isLetter(text.charAt(i + 1));
      boolean isUsual =
          Character.isLetter(c)
              ? c != 'ƒ' && !(Character.isUpperCase(c) && Character.isLowerCase(before))
              : SIGNS_WITHIN_WORDS.indexOf(c) >= 0 || (!isWithin && USUAL_SIGNS.indexOf(c) >= 0);
      count += c > Byte.MAX_VALUE && !isUsual ? 1 : 0;
    }
    return count;
  }

  private static CodePage otherScript(byte[] words) {
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(words);
    detector.dataEnd();
    String name = detector.getDetectedCharset();
    // Windows adds characters to these two.
    String widened =
        "SHIFT_JIS".equals(name) ? "windows-31j" : "EUC-KR".equals(name) ? "x-windows-949" : name;
    return widened == null || widened.startsWith("UTF") || !Charset.isSupported(widened)
        ? WESTERN
        : new CodePage(Charset.forName(widened), false);
  }
}
