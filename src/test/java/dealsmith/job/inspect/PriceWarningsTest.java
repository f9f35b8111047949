package dealsmith.job.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceWarningsTest {
  @TempDir Path folder;

  /** Bids from 0.50 to 2.49 by four advertisers, with some columns replaced. */
  private void write(String name, int rows, String replaced) {
    Duck.copy(
        "SELECT * REPLACE ("
            + replaced
            + ") FROM (SELECT i, i // 4 auction_id, 'top' ad_unit, 'buyer-' || i % 4 advertiser,"
            + " (50 + i * 37 % 200) / 100 bid, 0.0::DOUBLE floor, 'USD' currency FROM range("
            + rows
            + ") t(i))",
        folder.resolve(name),
        "FORMAT parquet");
  }

  private static List<String> warnings(Object input, Object... settings) {
    Cli inspect = Cli.run("inspect", "--input", input, settings).succeeds();
    return (inspect.out() + inspect.err())
        .lines()
        .filter(line -> line.matches(".*(out of scale|to be believed|implausible).*"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          if(i = 77, 999, bid) AS bid                        | 999.00 USD in top. Set input.max-bid
          if(i % 101 = 0, 9999, bid) AS bid                  | 9,999 USD in top. Set input.max-bid
          if(i % 4 = 2, bid * 150, bid) AS bid               | others': buyer-2. The median is about 200,
          if(i % 4 = 1, bid / 1500, bid) AS bid              | others': buyer-1. The median is about 0.001,
          if(i % 4 = 1, bid / 150, bid) AS bid               | others': buyer-1. The median is about 0.01,
          if(i % 4 < 2, bid / 150, bid) AS bid               | buyer-1, buyer-0
          if(i % 4 > 0, 'big', advertiser) AS advertiser, if(i % 4 > 0, bid / 150, bid) AS bid | others': big.
          500000 AS floor                                    | floor column is far out of scale
          0.0005 AS floor                                    | floor column is far out of scale
          bid * 1e6 AS bid, 'JPY' AS currency                | JPY, which is implausible
          bid / 10 AS bid, 'KRW' AS currency                 | per impression
          """)
  void pricesThatCannotBeRightAreNamed(String replaced, String words) {
    write("a.parquet", 2000, replaced);
    assertThat(warnings(folder)).singleElement().asString().contains(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          bid * 600 AS bid, 'JPY' AS currency
          bid * 30000 AS bid, 'VND' AS currency
          if(i % 4 = 2, bid, bid / 70) AS bid
          if(i % 4 = 2, bid / 35, bid) AS bid
          if(i % 101 = 0, bid * 20, bid) AS bid
          bid * 10 AS bid, 0.01 AS floor
          if(i < 60, 'video', ad_unit) AS ad_unit, if(i < 60, bid * 30, bid / 10) AS bid
          """)
  void honestMarketsDrawNoWarning(String replaced) {
    write("a.parquet", 2000, replaced);
    assertThat(warnings(folder)).isEmpty();
  }

  @Test
  void dollarsLabelledAsYenAreNamedAndRealYenAreNot() {
    String yen = "if(i % 4 = 1, 'JPY', currency) AS currency, ";
    write("a.parquet", 2000, yen + "if(i % 4 = 1, bid * 4, bid) AS bid");
    assertThat(warnings(folder, "input.currency-rates.JPY=0.0067"))
        .singleElement()
        .asString()
        .contains("others': buyer-1.", "wrong currency");
    assertThat(warnings(folder, "input.currency=JPY", "input.currency-rates.USD=150"))
        .singleElement()
        .asString()
        .contains("others': buyer-1.");
    write("a.parquet", 2000, yen + "if(i % 4 = 1, bid * 150, bid) AS bid");
    assertThat(warnings(folder, "input.currency-rates.JPY=0.0067")).isEmpty();
  }

  @Test
  void theSampleDataDrawsNone() {
    assertThat(warnings("sample-data")).isEmpty();
  }

  @Test
  void oneBidDeepInALargeLogIsFoundAndTheRemedyWorks() {
    write("a.parquet", 300_000, "if(i = 234567, 50000, bid) AS bid");
    assertThat(warnings(folder)).singleElement().asString().contains("50,000 USD in top");
    assertThat(warnings(folder, "input.max-bid=100")).isEmpty();
  }

  @Test
  void smallFilesAmongLargeOnesAreEachNamed() {
    write("day/a.parquet", 50_000, "bid AS bid");
    write("day/b.parquet", 50_000, "bid AS bid");
    write("day/c.parquet", 40, "bid / 1000 AS bid");
    write("day/d.parquet", 40, "bid * 100 AS bid");
    write("day/e.parquet", 40, "1e6 AS floor");
    assertThat(warnings(folder))
        .anyMatch(line -> line.contains("some files: day/c.parquet, day/d.parquet. "))
        .anyMatch(line -> line.contains("with the bids in: day/e.parquet. "));
  }
}
