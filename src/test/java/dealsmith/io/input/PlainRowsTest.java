package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.io.input.row.RowCounts;
import dealsmith.testing.Cli;
import dealsmith.testing.ReadLog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Plain rows of text take a faster way into a batch. Each log here is read twice: as it is, and
 * with something on every row that sends it the long way and changes no cell.
 */
class PlainRowsTest {
  private static final int ROWS = 30_000;

  private static String pick(SplittableRandom random, String usual, String... odd) {
    return random.nextInt(40) > 0 ? usual : odd[random.nextInt(odd.length)];
  }

  private static void assertReadAlike(String name, CharSequence plain, CharSequence other) {
    ReadLog quick = ReadLog.of(Cli.write(Cli.scratch().resolve(name), plain.toString()));
    ReadLog slow = ReadLog.of(Cli.write(Cli.scratch().resolve(name), other.toString()));
    assertThat(quick.counts().refusal()).isEmpty();
    assertThat(quick.counts().damaged()).isEmpty();
    assertThat(quick.bids()).hasSizeBetween(ROWS / 2, ROWS - 100).isEqualTo(slow.bids());
    assertThat(quick.counts().rows()).isEqualTo(ROWS);
    assertThat(quick.counts().counts(true)).isNotEmpty().isEqualTo(slow.counts().counts(true));
    assertThat(quick.counts().examples())
        .extracting(RowCounts.Example::row)
        .isEqualTo(slow.counts().examples().stream().map(RowCounts.Example::row).toList());
  }

  @Test
  void flatJsonLinesMeanWhatJacksonMakesOfThem() {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder plain = new StringBuilder();
    StringBuilder other = new StringBuilder();
    for (int row = 0; row < ROWS; row++) {
      List<String> fields =
          new ArrayList<>(
              List.of(
                  "'auction_id':"
                      + pick(
                          random,
                          "'a" + row / 3 + "'",
                          "7",
                          "-0",
                          "12345678901",
                          "123456789012345678901",
                          "null",
                          "''",
                          "'7'",
                          "7.0",
                          "true"),
                  "'ad_unit'"
                      + pick(
                          random,
                          ":'top'",
                          " : 'caf\u00e9'",
                          ":'a\\/b'",
                          ":'a,b}'",
                          ":40",
                          ":'a\tb'"),
                  "'advertiser':"
                      + pick(
                          random, "'b" + random.nextInt(9) + "'", "null", "'null'", "nul", "false"),
                  "'bid':"
                      + pick(
                          random,
                          String.valueOf(random.nextInt(9000) / 100.0),
                          "1e-2",
                          "2E+1",
                          "3",
                          "'1.5'",
                          "-1",
                          "01",
                          "1.",
                          ".5",
                          "1e",
                          "-",
                          "NaN",
                          "1 2",
                          "null"),
                  pick(
                      random,
                      "'other':1",
                      "'bid':2.5",
                      "'deep':{'bid':9}",
                      "'list':[1,2]",
                      "'bi':4",
                      "'b\\u0069d':6")));
      if (random.nextInt(40) == 0) {
        Collections.swap(fields, 1, 3);
      }
      if (random.nextInt(40) == 0) {
        fields.remove(random.nextInt(4));
      }
      String rest =
          String.join(pick(random, ",", ", ", " ,"), fields).replace('\'', '"')
              + pick(random, "}", " }", "} ", ",}")
              + pick(random, "\n", "\r\n", "\n\n");
      plain.append("{").append(rest);
      other.append("{\"nested\":[],").append(rest);
    }
    assertReadAlike("log.json", plain, other);
  }

  @Test
  void plainDelimitedLinesMeanWhatQuotedOnesDo() {
    for (String delimiter : List.of(",", "\t")) {
      SplittableRandom random = new SplittableRandom(2);
      StringBuilder plain =
          new StringBuilder(
              String.join(delimiter, "note", "auction_id", "ad_unit", "bid", "advertiser") + "\n");
      StringBuilder other = new StringBuilder(plain);
      for (int row = 0; row < ROWS; row++) {
        String rest =
            String.join(
                    delimiter,
                    "",
                    pick(random, "a" + row / 3, "", " a1 ", "null"),
                    pick(random, "top", "caf\u00e9", " two words ", "\"quoted\""),
                    pick(
                        random,
                        String.valueOf(random.nextInt(9000) / 100.0),
                        "",
                        " 1.5",
                        "2.5 ",
                        "-1",
                        "1x",
                        "3e-1"),
                    pick(
                        random,
                        "b" + random.nextInt(9),
                        "",
                        " ",
                        "b1" + delimiter + "more",
                        "b2" + delimiter))
                + pick(random, "\n", "\r\n", "\n\n");
        plain.append("x").append(rest);
        other.append("\"x\"").append(rest);
      }
      assertReadAlike("log.csv", plain, other);
    }
  }
}
