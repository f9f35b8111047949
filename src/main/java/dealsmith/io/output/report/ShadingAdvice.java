package dealsmith.io.output.report;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import dealsmith.result.FirstPrice;
import dealsmith.result.Summary;
import java.util.List;
import java.util.StringJoiner;

/** What a first-price result rests on, and how to find out, in plain words. */
final class ShadingAdvice {
  /** Any site has this many auctions in a week, so a smaller number is not worth quoting. */
  private static final long FEW_AUCTIONS = 1000;

  private ShadingAdvice() {}

  /** Whether the figures rest on a shading that was set or estimated, and not measured. */
  static boolean isWhatIf(Summary summary) {
    Summary.Input input = summary.input();
    if (input.whatIf() != null) {
      return input.whatIf();
    }
    StoredSettings settings = new StoredSettings(summary);
    return settings.firstPrice()
        && input.measuredShading() == null
        && (overall(summary) > 0 || !settings.buyerShadings().isEmpty());
  }

  /** The one shading that was set or estimated for all buyers, or 0. */
  static double overall(Summary summary) {
    return requireNonNullElse(
        summary.input().estimatedShading(), new StoredSettings(summary).givenShading());
  }

  /** What must be said with any figure that is a what-if. */
  static String whatIf(Summary summary) {
    double shading = overall(summary);
    return "This is a what-if: how far buyers bid under their values was "
        + (summary.input().estimatedShading() == null ? "set" : "estimated")
        + (shading > 0 && new StoredSettings(summary).buyerShadings().isEmpty()
            ? " at " + Figures.points(shading)
            : "")
        + ", not measured. Measure it before anything is signed"
        + (summary.experiment() != null && summary.experiment().next() != null
            ? "."
            : ": run plan with no shading set, and it writes the experiment.");
  }

  /**
   * What the shading decides. There is nothing to say of a second-price log, of a plan, or where
   * each buyer has a shading of its own.
   */
  static String of(Summary summary, Totals totals) {
    FirstPrice found = summary.firstPrice();
    if (found == null
        || summary.steps() != null
        || summary.input().measuredShading() != null
        || !totals.settings().buyerShadings().isEmpty()) {
      return "";
    }
    if (found.shading() == 0) {
      boolean floorsGain =
          totals.proposals().stream()
              .anyMatch(each -> each.floors() != null && each.floors().gain() > 0);
      return "At a shading of 0, the first-price auction already collects every highest value."
          + (floorsGain ? " Floors gain only by admitting bids that the logged ones reject." : "")
          + designedAt(found, totals)
          + " Set input.bid-shading to a fraction, or to estimate.";
    }
    String assumed =
        "Bids are "
            + (summary.input().estimatedShading() == null ? "assumed" : "estimated")
            + " to be "
            + Figures.points(found.shading())
            + " below values";
    if (totals.deals() == 0) {
      return assumed
          + (totals.beats(totals.gain(), 0)
              ? losses("the floors per ad unit", summary, found, totals)
              : ".");
    }
    return assumed
        + losses(summary.offers() == null ? "these deals" : "these offers", summary, found, totals)
        + " If those left in the auction bid less (the low case), the gain is "
        + totals.money(found.lowCaseGain())
        + ".";
  }

  /** The end of a sentence, on the shadings at which what is proposed loses money. */
  private static String losses(String proposed, Summary summary, FirstPrice found, Totals totals) {
    Double loses = found.losesBelowShading();
    if ((loses != null && loses >= 1)
        || requireNonNullElse(summary.gainByShading(), List.<FirstPrice.Rescored>of()).stream()
            .anyMatch(
                score -> score.shading() == found.shading() && totals.beats(0, score.gain()))) {
      return ", and even at that shading "
          + proposed
          + " lose money"
          + (totals.beats(0, totals.gain())
              ? "."
              : " once the buyers that do better by declining have left.");
    }
    return loses == null
        ? ", and " + proposed + " lose no money at any lower shading."
        : ": below a shading of "
            + Figures.points(Math.min(loses, found.shading()))
            + " "
            + proposed
            + " lose money.";
  }

  private static String designedAt(FirstPrice found, Totals totals) {
    StringJoiner text =
        new StringJoiner(" and ", " Designed for shaded bids, a proposal would gain ", ".");
    for (FirstPrice.Design design :
        requireNonNullElse(found.designedAt(), List.<FirstPrice.Design>of())) {
      text.add(
          "%s at %s (floors alone %s)"
              .formatted(
                  totals.money(design.gain()),
                  Figures.points(design.shading()),
                  Figures.money(design.floorAloneGain())));
    }
    return text.setEmptyValue("").toString();
  }

  /**
   * How long the experiment has to run. Buyers need days to answer a floor, and weekdays differ.
   */
  static String length(Experiment experiment) {
    return experiment.auctions() < FEW_AUCTIONS
        ? "a week"
        : "at least a week and "
            + Figures.count(experiment.auctions(), "auction")
            + " ("
            + Figures.digits(experiment.logs(), 2)
            + " times this log)";
  }
}
