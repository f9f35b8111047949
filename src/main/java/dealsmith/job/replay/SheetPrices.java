package dealsmith.job.replay;

import dealsmith.io.sheet.Sheet;
import dealsmith.io.text.Figures;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The prices of a sheet's row, all as CPMs. Only {@code price} is a term. But buyers talk in gross
 * prices, so a user may put what was agreed in {@code gross_price}, and that must not be lost.
 *
 * @param gross missing if the row has none
 * @param written the price before any edit, which is missing if the row does not show it
 */
record SheetPrices(Sheet.Row row, RoundedNumber price, RoundedNumber gross, RoundedNumber written) {
  static SheetPrices of(Sheet.Row row, RoundedNumber written, Consumer<String> warnings) {
    double expected =
        written.isKnown() ? written.value() : RoundedNumber.in(row, "gross_price").value();
    BigDecimal price = row.numberNear("price", expected);
    if (price.signum() < 0) {
      throw row.bad("price", "Give a CPM of 0 or more");
    }
    boolean overruled = !row.figure("price").equals(Optional.of(price));
    if (overruled || (expected > 0 && Math.abs(Math.log10(price.doubleValue() / expected)) > 1)) {
      warnings.accept(
          row.where()
              + ": price '"
              + row.text("price")
              + "' is read as "
              + shown(price.doubleValue())
              + ", where the row's other figures are for a price of "
              + Figures.digits(expected, 4)
              + ".");
    }
    return new SheetPrices(
        row,
        money(price),
        row.has("gross_price")
            ? money(row.numberNear("gross_price", price.doubleValue()))
            : RoundedNumber.MISSING,
        written);
  }

  /** A cell's format may round money to cents, or to whole units where the amounts are large. */
  private static RoundedNumber money(BigDecimal amount) {
    RoundedNumber shown = RoundedNumber.shown(Optional.of(amount));
    return new RoundedNumber(
        shown.value(), shown.value() >= 100 ? shown.slack() : Math.min(shown.slack(), 0.005));
  }

  /** Checks that the rows' gross prices are their prices plus the sheet's fee, or says why not. */
  static void checkGross(List<SheetPrices> all, double fee, Consumer<String> warnings) {
    List<SheetPrices> rows = all.stream().filter(each -> each.gross.isKnown()).toList();
    List<SheetPrices> odd = rows.stream().filter(each -> !each.agreesAt(fee)).toList();
    if (odd.isEmpty()) {
      return;
    }
    Optional<Double> oldFee = feeAsWritten(rows, fee);
    oldFee.ifPresent(
        old ->
            warnings.accept(
                odd.get(0).row.where()
                    + ": fee is "
                    + shown(fee)
                    + ", but gross_price is for a fee of "
                    + shown(old)
                    + ". Each price stands as what you keep, and its gross price is worked out"
                    + " again."));
    for (SheetPrices each : odd) {
      double then = oldFee.orElse(fee);
      if (oldFee.isPresent() && each.agreesAt(then)) {
        continue;
      }
      String due = shown(each.price.value() / (1 - fee));
      if (each.priceStands() || !each.grossStandsAt(then)) {
        throw each.row.bad(
            "gross_price",
            "A price of "
                + shown(each.price.value())
                + " with a fee of "
                + shown(fee)
                + " makes "
                + due
                + ", and gross_price only reports. Put the agreed price, less the fee, in the"
                + " column price, and clear gross_price");
      }
      warnings.accept(
          each.row.where()
              + ": price was changed to "
              + shown(each.price.value())
              + ", so the gross price is now "
              + due
              + ", not "
              + shown(each.gross.value())
              + ".");
    }
  }

  /**
   * Another fee that explains every row's gross price, which means that the user changed the fee. A
   * single row cannot tell that from a typed gross price, so there the match must be exact, and a
   * fee of 0 is taken to be as written.
   */
  private static Optional<Double> feeAsWritten(List<SheetPrices> rows, double fee) {
    List<SheetPrices> witnesses =
        rows.stream()
            .filter(each -> each.written.isKnown() && (each.priceStands() || !each.agreesAt(fee)))
            .toList();
    if (witnesses.stream().allMatch(each -> each.grossStandsAt(fee) && !each.priceStands())) {
      return Optional.empty();
    }
    return witnesses.stream()
        .map(SheetPrices::impliedFee)
        .filter(old -> old >= 0 && old < 1 && Math.abs(old - fee) > 1e-9)
        .filter(
            old ->
                witnesses.size() > 1
                    ? witnesses.stream().allMatch(each -> each.wasWrittenAt(old))
                    : fee > 0 && witnesses.get(0).wasWrittenExactlyAt(old))
        .findFirst();
  }

  /** The fee between the price as written and the gross price, to a tenth of a percent. */
  private double impliedFee() {
    RoundedNumber net = price.agrees(written) ? price : written;
    return Math.rint(1000 * (1 - net.value() / gross.value())) / 1000;
  }

  private boolean wasWrittenAt(double fee) {
    return priceStands() ? agreesAt(fee) : grossStandsAt(fee);
  }

  private boolean wasWrittenExactlyAt(double fee) {
    return written.exact().agrees(gross.exact().times(1 - fee));
  }

  private boolean priceStands() {
    return price.exact().agrees(written.exact());
  }

  private boolean agreesAt(double fee) {
    return gross.times(1 - fee).agrees(priceStands() ? price.exact() : price);
  }

  /**
   * Whether the gross price is as it was written. A payment in whole cents may have been rounded.
   */
  private boolean grossStandsAt(double fee) {
    Optional<BigDecimal> payment = row.figure("payment").filter(amount -> amount.scale() <= 2);
    RoundedNumber net = gross.times(1 - fee);
    return net.agrees(written)
        || net.agrees(
            RoundedNumber.shown(payment).over(RoundedNumber.in(row, "impressions")).times(1000));
  }

  private static String shown(double number) {
    return Figures.digits(number, 6);
  }
}
