package dealsmith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a result differs from the sheet of offers that it was given.
 *
 * @param changes from a new design: each deal that it added, dropped or gave other terms
 * @param counters from a replay: each offer whose terms were edited
 */
public record Negotiation(List<Change> changes, List<Counter> counters) {
  /** A deal's price, as a CPM, and its minimum share. */
  public record Terms(double price, double minShare) {}

  /**
   * One deal's terms in the sheet and in the new design, of which either may be absent.
   *
   * @param reason why, where the design dropped an edit or a buyer, as a sentence
   */
  public record Change(
      String advertiser,
      String adUnit,
      @Nullable Terms before,
      @Nullable Terms after,
      @Nullable String reason) {}

  /**
   * A counter-offer. Gains are the publisher's, over today's auction.
   *
   * @param gainBefore at the terms that were offered
   * @param gainAfter at the edited terms
   * @param gainIfDeclines if the publisher walks away from this buyer
   * @param accept whether the edited terms earn at least as much as walking away
   */
  public record Counter(
      String advertiser,
      double gainBefore,
      double gainAfter,
      double gainIfDeclines,
      boolean accept) {}
}
