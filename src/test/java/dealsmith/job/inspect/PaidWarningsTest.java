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

class PaidWarningsTest {
  @TempDir Path folder;

  /**
   * A file for each of three buyers, so that no task sees a whole auction. Buyer 0 wins, with 3.00
   * to 4.99 against 1.00 to 1.49.
   */
  private void write(int auctions, String replaced) {
    for (int buyer = 0; buyer < 3; buyer++) {
      Duck.copy(
          "SELECT auction_id, ad_unit, advertiser, bid, floor, currency, paid FROM (SELECT *"
              + " REPLACE ("
              + replaced
              + ") FROM (SELECT *, if(won, best, second / b) bid FROM (SELECT i, i auction_id,"
              + " 'top' ad_unit, "
              + buyer
              + " b, 'buyer-' || b advertiser, b = 0 won, (300 + i * 37 % 200) / 100 best,"
              + " (100 + i * 11 % 50) / 100 AS second, 0 floor, 'USD' currency, 0 paid FROM range("
              + auctions
              + ") t(i))))",
          folder.resolve(buyer + ".csv"),
          "FORMAT csv");
    }
  }

  private List<String> warnings(Object... settings) {
    Cli inspect =
        Cli.run("inspect", "--input", folder, "input.columns.paid=paid", settings).succeeds();
    return inspect.err().lines().filter(line -> line.contains("input.columns.paid")).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          first  | its own bid in 300 of 300 | if(won, best, NULL) AS paid
          first  | its own bid in 300 of 300 | if(won, best, 0) AS paid
          first  | its own bid in 300 of 300 | best AS paid
          first  | its own bid in 100 of 100 | if(won AND i < 100, concat('$', best), 'N/A') AS paid
          first  | its own bid in 300 of 300 | if(b = 1, 2 * best, 0) AS paid, if(b = 1, 2 * best, bid) AS bid
          first  | its own bid in 300 of 300 | if(won, best, 0) AS paid, if(won, 'EUR', 'USD') AS currency
          second | floor in 300.             | if(won, second, NULL) AS paid
          second | floor in 300.             | second + 0.01 AS paid
          second | its bid in 30 of 30       | if(i < 270, best, second) AS paid, if(i < 270, best, 0) AS floor
          second | its bid in 30 of 30       | if(i < 270, best, second) AS paid, if(i < 270 AND b = 1, best, bid) AS bid
          second | floor in 0.               | 2.5 AS paid
          second | floor in 300.             | 1 AS paid, if(won, 2, 1) AS bid
          """)
  void onlyTheWrongSettingDrawsAWarning(String kind, String evidence, String replaced) {
    write(300, replaced);
    String rates = "input.currency-rates.EUR=1.5";
    String other = kind.equals("first") ? "second" : "first";
    assertThat(warnings(rates, "input.auction=" + kind + "-price")).isEmpty();
    assertThat(warnings(rates, "input.auction=" + other + "-price"))
        .singleElement()
        .asString()
        .contains("looks " + kind + "-price", evidence, "Set input.auction = " + kind + "-price");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          round(0.8 * best, 2) AS paid                | fixed multiple of their bids, 0.8.
          best / 1000 AS paid                         | fixed multiple of their bids, 0.001.
          second * 1e6 AS paid                        | unit and currency of the bids
          if(i < 150, best, second) AS paid           | its own bid in 150 of 300
          best AS paid, best AS floor                 | in only 0 of the 300 auctions
          if(i < 7, 'lost', best::TEXT) AS paid       | not a price in 7 of the 300 auctions
          """)
  void whatCannotBeJudgedIsSaid(String replaced, String words) {
    write(300, replaced);
    assertThat(warnings("input.auction=first-price")).singleElement().asString().contains(words);
  }

  @Test
  void aLargeLogInMicrosIsJudgedOnWholeAuctions() {
    write(40_000, "1e6 * second AS paid, 1e6 * bid AS bid");
    assertThat(warnings("input.auction=first-price", "input.price-unit=cpm-micros"))
        .singleElement()
        .asString()
        .containsPattern("in (\\d+,\\d{3}) of \\1 auctions.*floor in \\1\\.");
  }

  @Test
  void aMissingColumnIsRefused() {
    write(10, "best AS paid");
    Cli.refusal(folder, "input.columns.paid=cost").fails(3, "cost", "input.columns.paid");
  }
}
