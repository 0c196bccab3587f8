package io.dcatalyst.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.table.CellKind;
import io.dcatalyst.common.table.Table;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CsvTest {
  private static final String PLAIN = "age,bmi,sex\n30,21.5,f\n41,28,m\n52,30.25,f\n";
  private static final String BODY = PLAIN.substring(PLAIN.indexOf('\n') + 1);

  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("t.csv"), text);
  }

  static Stream<Arguments> waysToSaveOneTable() {
    String semicolons = PLAIN.replace(',', ';');
    return Stream.of(
        arguments(PLAIN.strip(), ""),
        arguments("\ufeff" + PLAIN.replace("\n", "\r\n"), ""),
        arguments(PLAIN.replace("\n", "\r"), ""),
        arguments(PLAIN.replace("\n", "\r\r\n"), ""),
        arguments(PLAIN.replace(',', '\t'), ""),
        arguments(PLAIN.replace(",", " | "), ""),
        arguments(PLAIN.replace(",", "   ").replace("\n", " \n "), ""),
        arguments(semicolons, ""),
        arguments(semicolons.replace('.', ','), ""),
        arguments(PLAIN.replace(',', '\t').replace('.', ','), ""),
        arguments("sep=;\n" + semicolons, ""),
        arguments("sep=^\n" + PLAIN.replace(',', '^'), ""),
        arguments(PLAIN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','), ""),
        arguments(PLAIN.replaceAll("[a-z]+", "'$0'"), ""),
        arguments(PLAIN.replaceAll("[a-z]+", " \"$0\" "), ""),
        arguments(PLAIN.replace("\n", ",\n"), ""),
        arguments("age,bmi,sex\n" + BODY.replace("\n", ",\n"), ""),
        arguments("\n,,\n" + PLAIN.replace("\n41", "\n\n,,\n  \n41") + ",,\n\n", ""),
        arguments(PLAIN.replaceAll("(?m)^", ","), ""),
        arguments("# " + PLAIN, ""),
        arguments("Heart study\n\n" + PLAIN, "as a title"),
        arguments("Heart study, wave 2, final\n\n" + PLAIN, "as a title"),
        arguments("Heart study,,\nYear:,2024,\n,,\n" + PLAIN, "as a title"),
        arguments("Study, of hearts\nBy, us\nIn, 2024\n" + semicolons, "as a title"),
        arguments("Body,Body,Other\n" + PLAIN, "as a title"),
        arguments("Table 1. Hearts, by ward, in town\n" + PLAIN, "as a title"),
        arguments("# made by a tool,version 1,today\n" + PLAIN, "as a title"),
        arguments(PLAIN.replace("\n41", "\n\ufeff\"age\",bmi,sex\n41"), "the header again"),
        arguments("age,bmi,sex\nyears,kg/m2,\n" + BODY, "as units"),
        arguments("age,bmi,sex\n-,(kg/m2),-\n" + BODY, "as units"),
        arguments("age,bmi,sex\n(1),(2),(3)\n" + BODY, "as units"),
        arguments(PLAIN + "Total,79.75,\n", "line 5 ('Total') at the end"),
        arguments(PLAIN + "Mean,26.6,\n\nSource: our own,,\n* provisional\n", "and 2 more"),
        arguments(PLAIN + "(3 rows)\n", "at the end"),
        arguments(PLAIN.replace("\n41", "\n# checked\n41"), "as a comment"),
        arguments(PLAIN.replace("\n41", "\nage,bmi,sex\n41"), "the header again"),
        arguments(",age,bmi,sex\n0,30,21.5,f\n1,41,28,m\n2,52,30.25,f\n", "index"),
        arguments("Unnamed: 0,age,bmi,sex\n7,30,21.5,f\n1,41,28,m\n4,52,30.25,f\n", "index"),
        arguments("\"\",age,bmi,sex\n\"a\",30,21.5,f\n\"b\",41,28,m\n\"c\",52,30.25,f\n", "index"),
        arguments("age bmi sex\n\"1\" 30 21.5 f\n\"2\" 41 28 m\n\"3\" 52 30.25 f\n", "index"));
  }

  @ParameterizedTest
  @MethodSource("waysToSaveOneTable")
  void readsTheSameTable(String text, String note) throws IOException {
    Path file = write(text);
    Contents table = Contents.of(file);

    assertThat(Source.of(file).isTable()).isTrue();
    assertThat(table.rows())
        .containsExactly("age|bmi|sex", "30|21.5|'f'", "41|28|'m'", "52|30.25|'f'");
    assertThat(table.notes()).contains(note).matches(notes -> notes.isEmpty() == note.isEmpty());
  }

  static Stream<Arguments> tables() {
    return Stream.of(
        arguments("a,A,a.1,,b\n1,2,3,4,5\n", "a|A.2|a.1|V4|b / 1|2|3|4|5"),
        arguments("1,2\n3,4\n", "V1|V2 / 1|2 / 3|4"),
        arguments("0,1\n3,4\n", "0|1 / 3|4"),
        arguments("5.1,x\n4.9,x\n", "V1|V2 / 5.1|'x' / 4.9|'x'"),
        arguments("land,2019,2020\nA,1,2\nB,3,4\n", "land|2019|2020 / 'A'|1|2 / 'B'|3|4"),
        arguments(",b\n30,1\n30,2\n45,3\n", "V1|b / 30|1 / 30|2 / 45|3"),
        arguments("a,b\n", "a|b"),
        arguments("id,,,y\nA,7,2.5,1\nB,3,4,0\n", "id|V2|V3|y / 'A'|7|2.5|1 / 'B'|3|4|0"),
        arguments("id,,,y\nA,1,2,3\nB,4,5,6\n", "id|V2|V3|y / 'A'|1|2|3 / 'B'|4|5|6"),
        arguments("a,,,d\nw,x,y,z\nw,y,x,z\n", "a|V2|V3|d / 'w'|'x'|'y'|'z' / 'w'|'y'|'x'|'z'"),
        arguments(
            "Sales,Year,,\nland,2020,2019,2018\nA,1,2,3\n", "land|2020|2019|2018 / 'A'|1|2|3"),
        arguments("Scan,nm,,\nid,400,410,420\nA,3,1,2\n", "id|400|410|420 / 'A'|3|1|2"),
        arguments("a,b\n(1.5),(7)\n2,3\n", "a|b / -1.5|-7 / 2|3"),
        arguments("a;b;c\n$ (1,200.5);(5%);1\n($3);7%;2\n", "a|b|c / -1200.5|-0.05|1 / -3|0.07|2"),
        arguments("a,b,c\n-1,(3),1\n(2.5),(4),2\n", "a|b|c / -1|'(3)'|1 / '(2.5)'|'(4)'|2"),
        arguments("Site:;Basel;\na;b;c\nx;y;z\n", "a|b|c / 'x'|'y'|'z'"),
        arguments("city\nNew York\nRome\n", "city / 'New York' / 'Rome'"),
        arguments("x\n1,5\n2\n3,25\n", "x / 1.5 / 2 / 3.25"),
        arguments("y\n1\nNA\n\n3\n", "y / 1 / _ / 3"),
        arguments("a\tb\n1\t2\n3\t4\n", "a|b / 1|2 / 3|4"),
        arguments(
            "Study, 2024\nid;Weight, kg\n1;70,5\n2;81,25\n", "id|Weight, kg / 1|70.5 / 2|81.25"),
        arguments("n,tags\n1,a;b\n2,c;d\n", "n|tags / 1|'a;b' / 2|'c;d'"),
        arguments(",b\n0.5,1\n0.25,2\n", "V1|b / 0.5|1 / 0.25|2"),
        arguments("a,b\r\n1,2\r\n\u001a", "a|b / 1|2"),
        arguments("a,b\nnone,1\n5%,2\nsome,3\n", "a|b / 'none'|1 / '5%'|2 / 'some'|3"),
        arguments(",a\n0,5\n1,5\n2,5\n3,5\n0,6\n1,6\n", "a / 5 / 5 / 5 / 5 / 6 / 6"),
        arguments("a,b\n1,2\n,\n3,4\n", "a|b / 1|2 / 3|4"),
        arguments("a,b\n<5,x\n2,y\n3,y\n", "a|b / '<5'|'x' / 2|'y' / 3|'y'"),
        arguments("a,b,c\nx,1,2\ny,,\n", "a|b|c / 'x'|1|2 / 'y'|_|_"),
        arguments("r,n\nGood,1\nAverage,2\n", "r|n / 'Good'|1 / 'Average'|2"),
        arguments("r,n\nTotal,1\nPart,2\nTotal,3\n", "r|n / 'Total'|1 / 'Part'|2 / 'Total'|3"),
        arguments("a,b\n\"x,\"\"y\"\"\",5\" disk\n", "a|b / 'x,\"y\"'|'5\" disk'"),
        arguments("a,b\n\"x \\\"y\\\", z\",1\n\"w\",2\n", "a|b / 'x \"y\", z'|1 / 'w'|2"),
        arguments("a,b\n\"x \\\"y\\\"\",1\n\"w\",2\n", "a|b / 'x \"y\"'|1 / 'w'|2"),
        arguments("a,b\n\"C:\\\",1\n\"D:\\\",2\n", "a|b / 'C:\\'|1 / 'D:\\'|2"),
        arguments(
            "a\tb\n\"Big\" Joe\t1\n\"x\t2\ny\t3\n", "a|b / '\"Big\" Joe'|1 / '\"x'|2 / 'y'|3"),
        arguments("a,b\n't Hart,1\nJones',2\n", "a|b / ''t Hart'|1 / 'Jones''|2"),
        arguments(
            "a,b,c,d,e,f,g,h\n1,NA,N/A,NaN,null,?,#N/A,.\n", "a|b|c|d|e|f|g|h / 1|_|_|_|_|_|_|."),
        arguments("a,b,c,d\nTRUE,false,F,None\n", "a|b|c|d / true|false|'F'|'None'"),
        arguments("a,b,c,d\n-0,1e3,+.5,\u22122\n", "a|b|c|d / 0|1000|0.5|-2"),
        arguments("a,b,c,d\n1,Inf,1e999,0x1F\n", "a|b|c|d / 1|'Inf'|'1e999'|'0x1F'"),
        arguments("a,b\n\"1,234\",1\n\"1,234,567.5\",2\n", "a|b / 1234|1 / 1234567.5|2"),
        arguments("a;b\n1.234;0,5\n999;1\n", "a|b / 1234|0.5 / 999|1"),
        arguments("a;b\n1.234;0.5\n999;1\n", "a|b / 1.234|0.5 / 999|1"),
        arguments("a;b\n1 234,5;1'234.5\n1.000;7\n", "a|b / 1234.5|1234.5 / 1000|7"),
        arguments("a;b\n1,0;1\n1.0;1\n", "a|b / 1|1 / 1|1"),
        arguments("a,b\n12.3%,$5\n7%,\"-$1,200.50\"\n", "a|b / 0.123|5 / 0.07|-1200.5"),
        arguments("a,b\n1,1\n2,1\n5%,1\n", "a|b / 1|1 / 2|1 / '5%'|1"),
        arguments("d,n\n01/02/2024,1\n13/02/2024,2\n", "d|n / 2024-02-01|1 / 2024-02-13|2"),
        arguments(
            "d,n\n1/2/24,1\n2/13/24 6:00 PM,2\n", "d|n / 2024-01-02|1 / 2024-02-13T18:00:00|2"),
        arguments(
            "a,b,c\n01.02.2024,3-Mar-99,04JAN2020\n", "a|b|c / 2024-02-01|1999-03-03|2020-01-04"),
        arguments(
            "a,b\n2024-01-01T01:00+02:00,2023-02-29\n", "a|b / 2023-12-31T23:00:00|'2023-02-29'"),
        arguments("a,b,c\n1.2.10,10-19,1-2-10\n", "a|b|c / '1.2.10'|'10-19'|'1-2-10'"));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void reads(String text, String expected) throws IOException {
    assertThat(String.join(" / ", Contents.of(write(text)).rows())).isEqualTo(expected);
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        arguments("\n,,\n", "is empty"),
        arguments(PLAIN + "60,2", "line 5: the row has 2 cells and the header has 3"),
        arguments(PLAIN.replace("41,28", "41"), "line 3: the row has 2 cells"),
        arguments(PLAIN.replace("28", "28,5"), "line 3: the row has 4 cells"),
        arguments("a,b,c,d,e\n1,2,3\n4,5,6\n7,8,9\n", "line 2: the row has 3 cells"),
        arguments(PLAIN.replace(",m", ",\"m"), "line 3: the quote that opens cell 3 is never"),
        arguments("a,b\n1,\"x\n2,\"y\"\n3,z\n", "line 2: the quote that opens cell 2 is not"),
        arguments("a;b\n1.234;1\n999;2\n", "line 2: '1.234' in column 'a' is ambiguous"),
        arguments("a\tb\n1,234\t1\n999\t2\n", "line 2: '1,234' in column 'a' is ambiguous"),
        arguments("a;b\n" + "1,234;1\n".repeat(2000) + "1.5;1\n", "line 2002: '1.5' in column"),
        arguments("d,n\n01/02/2024,1\n", "line 2: '01/02/2024' in column 'd' is ambiguous"),
        arguments("d,n\n13/02/2024,1\n02/13/2024,1\n01/02/2024,1\n", "line 4"),
        arguments("[{\"a\": 1, \"b\": 2}]", "is JSON"),
        arguments("<html><table><tr><td>a,b", "is HTML"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void refuses(String text, String message) throws IOException {
    Path file = write(text);

    assertThatThrownBy(() -> Contents.of(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16, Zürich Genève",
    "UTF-16LE, Zürich 東京",
    "windows-1252, Zürich Genève São Málaga 5€ °C",
    "windows-1252, été à",
    "windows-1252, Größe Maß süß",
    "windows-1252, não ação é",
    "windows-1250, Łódź Gdańsk Białystok Śląsk",
    "IBM850, Zürich Köln Genève",
    "x-MacRoman, Zürich Köln Genève Orléans",
    "windows-1251, Москва Новосибирск женский мужской курит не курит",
    "Shift_JIS, 東京都 大阪府 男性 女性 はい いいえ データ",
    "GBK, 北京 上海 男 女 是 否 年龄 性别",
    "EUC-KR, 서울 부산 남자 여자 예 아니오"
  })
  void findsTheEncoding(String charset, String words) throws IOException {
    List<String> levels = List.of(words.split(" "));
    StringBuilder text = new StringBuilder("no,level\n");
    levels.forEach(level -> text.append("1,").append(level).append('\n'));
    Path file =
        Files.write(folder.resolve("t"), text.toString().getBytes(Charset.forName(charset)));

    Contents table = Contents.of(file);

    assertThat(table.rows().subList(1, table.rows().size()))
        .isEqualTo(levels.stream().map(level -> "1|'" + level + "'").toList());
    assertThat(table.notes().contains("not UTF-8")).isEqualTo(!charset.startsWith("UTF"));
  }

  @Test
  void readsAStrayByteInUtf8() throws IOException {
    byte[] bytes = "a,b\nKöln,1\nZo? Müller,2\n".getBytes(UTF_8);
    bytes[14] = (byte) 0xEB;

    assertThat(Contents.of(Files.write(folder.resolve("t"), bytes)).rows())
        .containsExactly("a|b", "'Köln'|1", "'Zoë Müller'|2");
  }

  @Test
  void countsLinesThroughQuotedBreaks() throws IOException {
    Contents table = Contents.of(write("Title\n\"a\nb\",c\n\"x\r\ny\",1\n\nz,2\n"));

    assertThat(table.rows()).containsExactly("a b|c", "'x\r\ny'|1", "'z'|2");
    assertThat(table.lines()).containsExactly(4L, 7L);
  }

  @Test
  void looksAheadForTheOrderOfDayAndMonth() throws IOException {
    Path file = write("d,n\n" + "01/02/2024,1\n".repeat(9000) + "02/13/2024,1\n");

    assertThat(Contents.of(file).rows()).hasSize(9002).element(1).isEqualTo("2024-01-02|1");
  }

  @Test
  void refusesNothingAmbiguousThatIsNotUsed() throws IOException {
    try (Table table = Source.of(write("d;x;y\n01/02/2024;1.234;007\n")).openTable(null, null)) {
      List<CellKind> kinds = new ArrayList<>();
      table.read(List.of("d"), List.of(), batch -> kinds.add(batch.values(0).kind(0)));

      assertThat(kinds).containsExactly(CellKind.DATE);
      assertThat(Contents.asWritten(table, List.of("Y ", "x")))
          .containsExactly(List.of("007", "1.234"));
    }
  }

  /** Long enough that quoted breaks fall on the edges of buffers and batches. */
  @ParameterizedTest
  @CsvSource({"1, ',', .", "2, ;, ','", "3, '\t', .", "4, |, ','", "5, ',', ','"})
  void readsBackRandomTables(long seed, char separator, char mark) throws IOException {
    Random random = new Random(seed);
    String gap = String.valueOf(separator);
    StringJoiner text = new StringJoiner(seed % 2 == 0 ? "\r\n" : "\n");
    text.add(String.join(gap, "x", "text", "n"));
    List<Object> expected = new ArrayList<>();
    for (int row = 0; row < 9000; row++) {
      double x = random.nextGaussian() * Math.pow(10, random.nextInt(30) - 15);
      StringBuilder cell = new StringBuilder("x");
      random
          .ints(random.nextInt(30), 0, 12)
          .forEach(i -> cell.append("\"\n\r,;\t|\\' é1".charAt(i)));
      cell.append('x');
      String number = Double.toString(x).replace('.', mark);
      String quoted = '"' + cell.toString().replace("\"", "\"\"") + '"';
      text.add(String.join(gap, mark == separator ? '"' + number + '"' : number, quoted, "" + row));
      expected.add(List.of(x, cell.toString(), (double) row));
    }

    List<Object> read = new ArrayList<>();
    try (Table table = Source.of(write(text.toString())).openTable(null, null)) {
      table.read(
          table.columns(),
          List.of(),
          batch -> {
            for (int row = 0; row < batch.rows(); row++) {
              read.add(
                  List.of(
                      batch.values(0).number(row),
                      batch.values(1).text(row),
                      batch.values(2).number(row)));
            }
          });
    }
    assertThat(read).isEqualTo(expected);
  }
}
