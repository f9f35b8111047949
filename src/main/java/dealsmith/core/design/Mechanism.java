package dealsmith.core.design;

import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Ledger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;

/** The ways to sell an ad unit that the study compares, in the order it shows them. */
@SuppressWarnings("ImmutableEnumChecker") // The designs are functions with no state.
public enum Mechanism {
  AAG(
      "aag",
      "Auction-Adjusted Greedy",
      Sells.DEALS,
      true,
      (all, on) -> GreedyDeals.AUCTION_ADJUSTED.design(on)),
  MAX_MARGIN(
      "max-margin",
      "Max-Margin Greedy",
      Sells.DEALS,
      true,
      (all, on) -> GreedyDeals.MAX_MARGIN.design(on)),
  REFINED("refined", "Refined deals", Sells.DEALS, false, RefinedDeals::refined),
  TIERED("tiered", "Tiered deals", Sells.DEALS, false, RefinedDeals::tiered),
  EXACT("exact", "Optimal deals", Sells.DEALS, true, (all, on) -> ExactSearch.design(on)),
  NO_RESERVE("no-reserve", "No reserve", Sells.AUCTION, true, (all, on) -> all.reserves(on).none()),
  OPTIMAL_RESERVE(
      "optimal-reserve",
      "Optimal reserve",
      Sells.ONE_RESERVE,
      true,
      (all, on) -> all.reserves(on).optimal()),
  PERSONAL_RESERVE(
      "personal-reserve",
      "Personal reserves",
      Sells.RESERVES,
      true,
      (all, on) -> all.reserves(on).personal()),
  TUNED_RESERVE(
      "tuned-reserve",
      "Tuned reserves",
      Sells.RESERVES,
      false,
      (all, on) -> all.reserves(on).tuned());

  /** What a mechanism sets, which decides how it is stored and replayed. */
  public enum Sells {
    DEALS,
    AUCTION,
    ONE_RESERVE,
    RESERVES
  }

  private final String id;
  private final String title;
  private final Sells sells;
  private final boolean fromPaper;
  private final BiFunction<Mechanisms, Market, Pending<Ledger>> design;

  Mechanism(
      String id,
      String title,
      Sells sells,
      boolean fromPaper,
      BiFunction<Mechanisms, Market, Pending<Ledger>> design) {
    this.id = id;
    this.title = title;
    this.sells = sells;
    this.fromPaper = fromPaper;
    this.design = design;
  }

  Pending<Ledger> design(Mechanisms others, Market market) {
    return design.apply(others, market);
  }

  /** The mechanism with the given name in settings and results. */
  public static Optional<Mechanism> named(String id) {
    return Arrays.stream(values()).filter(mechanism -> mechanism.id.equals(id)).findFirst();
  }

  public String id() {
    return id;
  }

  public String title() {
    return title;
  }

  public Sells sells() {
    return sells;
  }

  public boolean fromPaper() {
    return fromPaper;
  }
}
