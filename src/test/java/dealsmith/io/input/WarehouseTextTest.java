package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import dealsmith.testing.ReadLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Text as databases unload it. The writers here follow each database's manual. */
class WarehouseTextTest {
  private static final String HEADER =
      "input.header=auction_id,before,ad_unit,advertiser,bid,floor,after";
  private static final List<String> NAMES =
      List.of("a,b", "a|b", "15\" screen", "a \"b\", c", "a\nb");
  private static final List<String> NOTES =
      List.of(
          "{\"kind\":\"banner\",\"sizes\":[\"\",\"1x1\"]}",
          "C:\\",
          "a\\\"b",
          "a\tb\001c",
          "a\n\nb",
          "a\n",
          "5\"",
          "{\n1,2,3,4,5,6,7,8\n}",
          "a\\,b");

  @TempDir Path folder;

  record Writer(String name, String delimiter, String nothing, UnaryOperator<String> field) {
    String row(int id, String note, String name) {
      return Stream.of("" + id, note, name, "B", "1.5")
              .map(field)
              .collect(Collectors.joining(delimiter))
          + delimiter
          + nothing
          + delimiter
          + field.apply(note)
          + "\n";
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static String escape(String text, String specials) {
    return text.replaceAll("[\\\\\n" + specials + "]", "\\\\$0");
  }

  static Stream<Writer> writers() {
    return Stream.of(
        new Writer("BigQuery", ",", "", text -> '"' + text.replace("\"", "\"\"") + '"'),
        new Writer("Snowflake", ",", "\\\\N", text -> escape(text, ",")),
        new Writer("Redshift ESCAPE", "|", "", text -> escape(text, "|")),
        new Writer(
            "Redshift ADDQUOTES ESCAPE", "|", "\"\"", text -> '"' + escape(text, "|\"") + '"'),
        new Writer("MySQL and Postgres", "\t", "\\N", text -> escape(text, "\t")),
        new Writer("MySQL ENCLOSED BY", ",", "\\N", text -> '"' + escape(text, "\"") + '"'),
        new Writer("Hive", "\001", "\\N", text -> escape(text, "\001")));
  }

  private List<String> read(String text, String... settings) {
    return ReadLog.of(Cli.write(folder.resolve("000000_0"), text), settings).soundBids();
  }

  @ParameterizedTest
  @MethodSource("writers")
  void everyNameIsReadAsItWasStored(Writer writer) {
    StringBuilder text = new StringBuilder();
    List<String> expected = new ArrayList<>();
    for (String name : Stream.concat(NAMES.stream(), Stream.of("a\\b")).toList()) {
      for (String note : NOTES) {
        text.append(writer.row(expected.size(), note, name));
        expected.add(expected.size() + "," + name + ",B,1.5");
      }
    }
    assertThat(read(text.toString(), HEADER)).isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("writers")
  void theFirstEscapeMayComeLate(Writer writer) {
    String plain = writer.row(0, "plain", "top").repeat(4000);
    String late =
        NOTES.stream().map(note -> writer.row(1, note, "side")).collect(Collectors.joining());
    assertThat(read(plain + late, HEADER))
        .hasSize(4000 + NOTES.size())
        .containsOnly("0,top,B,1.5", "1,side,B,1.5");
  }

  @Test
  void whatSparkWritesIsReadBack() {
    List<String> names = Stream.concat(NAMES.stream(), Stream.of("a\\b", "\"a\" \\ b")).toList();
    Cli.spark()
        .createDataFrame(
            names.stream()
                .flatMap(
                    name ->
                        NOTES.stream()
                            .map(note -> RowFactory.create("1", note, name, "B", "1.5", note)))
                .toList(),
            StructType.fromDDL(
                "auction_id string, before string, ad_unit string, advertiser string, bid string,"
                    + " after string"))
        .coalesce(1)
        .write()
        .option("header", true)
        .csv(folder.resolve("log").toString());
    assertThat(ReadLog.of(folder.resolve("log")).soundBids())
        .isEqualTo(
            names.stream()
                .flatMap(name -> NOTES.stream().map(note -> "1," + name + ",B,1.5"))
                .toList());
  }

  @Test
  void backslashesStayInAFileThatEscapesNothing() {
    assertThat(
            read(
                "auction_id,ad_unit,bid,advertiser\n"
                    + "1,C:\\,2,\\\\host\\n"
                    + "ew\n"
                    + "2,\"a,b\\\",3,B\\\n"
                    + "3,u,4,B\\"))
        .containsExactly("1,C:\\,\\\\host\\new,2.0", "2,a,b\\,B\\,3.0", "3,u,B\\,4.0");
  }

  @Test
  void aLoneQuoteIsTextBetweenTabsAndDamageBetweenCommas() {
    String text = "auction_id,ad_unit,advertiser,bid\n1,\"top,A,2\n2,side,A,3\n3,15\",A,4\n";
    assertThat(read(text.replace(',', '\t')))
        .containsExactly("1,\"top,A,2.0", "2,side,A,3.0", "3,15\",A,4.0");
    assertThat(
            ReadLog.of(Cli.write(folder.resolve("log.csv"), text)).counts().refusal().orElseThrow())
        .contains("near line 2 is not closed");
  }

  @ParameterizedTest
  @CsvSource({"\\N", "\\\\N", "NULL", "\"\\\\N\""})
  void aNullIsNoFloorAndNoValueToAFilter(String nothing) {
    assertThat(
            read(
                "auction_id,ad_unit,advertiser,bid,floor,creative\n1,u,A,2,?,7\n2,u,A,3,1,?\n"
                    .replace("?", nothing),
                "input.filter=creative IS NOT NULL"))
        .containsExactly("1,u,A,2.0");
  }

  @ParameterizedTest
  @CsvSource({
    "caf%C3%A9,café",
    "caf%E9,café",
    "%e6%97%a5%F0%9F%98%80,日😀",
    "a%2Fb%2541,a/b%41",
    "100%+$1,100%+$1"
  })
  void aPartitionFolderIsUnescaped(String written, String name) {
    Cli.write(
        folder.resolve("ad%20unit=" + written).resolve("part.csv"),
        "auction_id,advertiser,bid\n1,A,2\n");
    assertThat(ReadLog.of(folder).soundBids()).containsExactly("1," + name + ",A,2.0");
  }
}
