package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Names;
import dealsmith.result.Offer;
import dealsmith.result.Step;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a plan, as its reader is told it.
 *
 * @param number from 1
 * @param offer null for the step that loads the floors
 * @param brief the action with its names cut, for a narrow column
 * @param before the gain over today's auction until this step
 * @param total the gain once it is done
 * @param today the revenue of today's auction
 */
public record PlanStep(
    int number,
    @Nullable Offer offer,
    String action,
    String brief,
    double before,
    double total,
    double today) {
  /** The letters that a buyer's name may take in a brief step. */
  private static final int BUYER_NAME = 32;

  /** The letters that it may take together with an ad unit's name. */
  private static final int NAMES = 46;

  /**
   * A plan's steps.
   *
   * @param floorsStep the action of the step that makes no offer, or nothing to leave that step out
   */
  static List<PlanStep> of(Summary summary, Totals totals, String floorsStep) {
    List<PlanStep> steps = new ArrayList<>();
    double before = 0;
    for (Step step : requireNonNull(summary.steps())) {
      Offer offer =
          step.advertiser() == null ? null : Offers.to(step.advertiser(), summary).orElseThrow();
      String action = offer == null ? floorsStep : action(offer, summary, null);
      String brief = offer == null ? floorsStep : action(offer, summary, totals.names());
      if (!action.isEmpty()) {
        steps.add(
            new PlanStep(
                steps.size() + 1, offer, action, brief, before, step.gain(), totals.today()));
        before = step.gain();
      }
    }
    return steps;
  }

  /** What to do about an offer. With names to cut its buyer's by, the words are brief. */
  private static String action(Offer offer, Summary summary, @Nullable Names names) {
    List<String> units = Offers.adUnits(offer);
    String buyer = names == null ? offer.advertiser() : names.cut(offer.advertiser(), BUYER_NAME);
    boolean segments =
        summary.adUnits().stream()
            .anyMatch(unit -> unit.segment() != null && units.contains(unit.adUnit()));
    boolean named =
        units.size() == 1 && (names == null || buyer.length() + units.get(0).length() <= NAMES);
    String where =
        named ? units.get(0) : Figures.count(units.size(), segments ? "segment" : "ad unit");
    return Offers.isSent(offer)
        ? "Sign " + buyer + " on " + where + " (offer sent)"
        : "Offer " + buyer + " first look on " + where;
  }

  public double adds() {
    return total - before;
  }

  /** Whether the step earns less than the one before. */
  public boolean falls() {
    return Ties.above(today + before, today + total);
  }

  /** The total as a percentage of today's revenue. */
  public String change() {
    return Figures.change(total, today);
  }
}
