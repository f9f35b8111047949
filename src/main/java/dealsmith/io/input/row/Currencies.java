package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.settings.InputSettings;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one source's currencies are worth in the currency of the results. */
final class Currencies {
  private final InputSettings.Money money;
  private final Cell[] bidCurrencies;
  private final Cell floorCurrency;
  private final RowCounts tally;
  private @Nullable String lastCode;
  private double lastRate = 1;

  private boolean warned;

  /** Of the columns that may name a bid's currency, the first with a value does. */
  Currencies(
      InputSettings.Money money, List<Cell> bidCurrencies, Cell floorCurrency, RowCounts tally) {
    this.money = money;
    this.bidCurrencies = bidCurrencies.toArray(Cell[]::new);
    this.floorCurrency = floorCurrency;
    this.tally = tally;
  }

  /**
   * The rate of the current row's bid. Its currency column wins over a symbol written with the
   * price.
   */
  double bidRate(@Nullable String symbol) {
    String code = null;
    for (int i = 0; code == null && i < bidCurrencies.length; i++) {
      code = bidCurrencies[i].text();
    }
    if (code == null && symbol == null && !warned && !money.rates().isEmpty()) {
      warned = true;
      tally.warn(
          "Some bids name no currency, so input.currency-rates does not convert them: they are"
              + " taken to be in "
              + money.currency()
              + " already. If they are not, set input.columns.currency, or make input.currency"
              + " theirs.");
    }
    return rate(code != null ? code : symbol);
  }

  /** The rate of the current row's floor, or NaN if it names no currency of its own. */
  double floorRate() {
    String code = floorCurrency.text();
    return code == null ? Double.NaN : rate(code);
  }

  /** A currency without a rate is tallied, so that the run can refuse a mix of them. */
  private double rate(@Nullable String written) {
    if (written == null) {
      return 1;
    }
    if (!written.equals(lastCode)) {
      String code = written.strip().toUpperCase(Locale.ROOT);
      if (code.equals("$")) {
        String target = Objects.requireNonNullElse(money.currency(), "USD");
        code = List.of("AUD", "CAD", "HKD", "MXN", "NZD", "SGD").contains(target) ? target : "USD";
      }
      Double rate = money.rates().get(code);
      if (rate == null && !Prices.isMissingOrNaN(code)) {
        tally.addCurrency(code);
      }
      lastRate = rate == null ? 1 : rate;
      lastCode = written;
    }
    return lastRate;
  }
}
