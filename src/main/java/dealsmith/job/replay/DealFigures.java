package dealsmith.job.replay;

import dealsmith.error.DealsmithException;
import dealsmith.io.text.Figures;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The figures that a sheet or a summary reports beside a deal's terms. They were worked out from
 * the terms as written, so they show what a user has changed since.
 *
 * @param where the file and the deal's place in it, to start a message with
 * @param figures gives a figure by the name of its column or field
 */
record DealFigures(String where, Function<String, RoundedNumber> figures) {
  /** The CPM that the deal had when the file was written, which is missing if it sold nothing. */
  RoundedNumber priceAsWritten() {
    return figures
        .apply("payment")
        .trusted()
        .over(figures.apply("impressions").trusted())
        .times(1000);
  }

  /**
   * Refuses an edit to {@code min_impressions} or {@code min_spend} alone. They read like terms,
   * but follow from {@code min_share} and {@code price}, so such an edit cannot take effect. An
   * edit to a term leaves the two agreeing with each other, and only draws a warning.
   */
  void checkMinimum(double price, double minShare, Consumer<String> warnings) {
    RoundedNumber least = figures.apply("min_impressions");
    RoundedNumber spend = figures.apply("min_spend");
    RoundedNumber bought = figures.apply("impressions");
    RoundedNumber byShare =
        minShare == 0 ? RoundedNumber.exactly(0) : figures.apply("reach").trusted().times(minShare);
    List<RoundedNumber> eachCosts =
        List.of(RoundedNumber.exactly(price / 1000), priceAsWritten().times(0.001));
    if (least.isKnown() && !least.agrees(byShare) && !(least.value() == 0 && !byShare.isKnown())) {
      // Without min_spend, all that is known is that the deal bought at least its minimum.
      boolean asWritten =
          spend.isKnown()
              ? eachCosts.stream().anyMatch(each -> least.agrees(spend.trusted().over(each)))
              : least.agrees(bought) || least.value() < bought.value();
      if (!asWritten) {
        throw edited(
            "min_impressions", "min_share of the impressions that reach the deal", "min_share");
      }
      if (byShare.isKnown() || !least.agrees(bought)) {
        warnings.accept(
            where
                + ": min_impressions only reports, and may not be the deal's minimum. The deal is"
                + " replayed with min_share "
                + Figures.digits(minShare, 6)
                + ".");
      }
    }
    // Someone who edits both min_share and min_impressions may leave min_spend as it was written.
    boolean leftBehind =
        spend.exact().agrees(figures.apply("payment").exact())
            || (least.value() > bought.value() && !least.agrees(bought));
    if (spend.isKnown()
        && !leftBehind
        && (least.isKnown() || byShare.isKnown())
        && eachCosts.stream()
            .noneMatch(
                each -> spend.agrees(least.times(each)) || spend.agrees(byShare.times(each)))) {
      throw edited("min_spend", "what min_impressions cost", "min_share or price");
    }
  }

  private DealsmithException edited(String field, String origin, String term) {
    return DealsmithException.input(
        where
            + ": "
            + field
            + " is "
            + Figures.digits(figures.apply(field).value(), 12)
            + ", which is not "
            + origin
            + ". That figure only reports, and cannot be set. Edit "
            + term
            + " instead, and remove min_impressions and min_spend.");
  }
}
