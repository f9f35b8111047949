package dealsmith.job.replay;

import dealsmith.error.DealsmithException;
import dealsmith.io.text.Figures;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Notices an edit to {@code min_impressions} or {@code min_spend}. They read like terms, but follow
 * from {@code min_share} and {@code price}, so an edit to them cannot take effect.
 *
 * <p>A deal's figures are tied together twice over. An edit to a term leaves the others agreeing
 * among themselves, and an edit to one of these two does not.
 */
final class DealFigures {
  /** The most that rounding is taken to explain in a figure that another is checked against. */
  private static final double MOST_ROUNDING = 0.005;

  private final Function<String, Optional<BigDecimal>> figures;
  private final boolean rounded;

  /** A number, give or take. Not a number where it is absent, so that it agrees with nothing. */
  private record Rough(double value, double slack) {
    Rough times(Rough other) {
      return new Rough(
          value * other.value, slack * Math.abs(other.value) + other.slack * Math.abs(value));
    }

    Rough inverse() {
      return value > 0 ? new Rough(1 / value, slack / (value * value)) : new Rough(Double.NaN, 0);
    }

    boolean agrees(Rough other) {
      return Math.abs(value - other.value) <= slack + other.slack + 1e-8 * Math.abs(value);
    }
  }

  /** With the deal's figures by name, and whether a spreadsheet may have rounded them. */
  DealFigures(Function<String, Optional<BigDecimal>> figures, boolean rounded) {
    this.figures = figures;
    this.rounded = rounded;
  }

  /** Refuses such an edit, and warns where a changed share has left the old minimum standing. */
  void check(String where, double price, double minShare, Consumer<String> warnings) {
    Rough least = figure("min_impressions", false);
    Rough spend = figure("min_spend", true);
    Rough byShare = figure("reach", true).times(new Rough(minShare, 0));
    List<Rough> prices =
        List.of(
            new Rough(price / 1000, 0),
            figure("payment", true).times(figure("impressions", true).inverse()));
    if (figures.apply("min_impressions").isPresent() && !least.agrees(byShare)) {
      if (prices.stream().noneMatch(each -> least.agrees(spend.times(each.inverse())))) {
        throw edited(where, "min_impressions", "min_share times reach", "min_share");
      }
      warnings.accept(
          where
              + ": min_impressions is not min_share times reach. The deal is replayed with"
              + " min_share "
              + Figures.digits(minShare, 6)
              + ".");
    }
    Rough shown = figure("min_spend", false);
    if (figures.apply("min_spend").isPresent()
        && prices.stream()
            .noneMatch(
                each -> shown.agrees(least.times(each)) || shown.agrees(byShare.times(each)))) {
      throw edited(where, "min_spend", "what min_impressions cost", "min_share or price");
    }
  }

  private Rough figure(String name, boolean asWitness) {
    return figures
        .apply(name)
        .map(
            number -> {
              double value = number.doubleValue();
              double slack = rounded ? number.ulp().doubleValue() / 2 : 0;
              return new Rough(
                  value, asWitness ? Math.min(slack, MOST_ROUNDING * Math.abs(value)) : slack);
            })
        .orElse(new Rough(Double.NaN, 0));
  }

  private DealsmithException edited(String where, String field, String origin, String term) {
    return DealsmithException.input(
        where
            + ": "
            + field
            + " is "
            + Figures.digits(figures.apply(field).orElseThrow().doubleValue(), 12)
            + ", which is not "
            + origin
            + ". It only reports, and cannot be set. Edit "
            + term
            + " instead, and remove min_impressions and min_spend.");
  }
}
