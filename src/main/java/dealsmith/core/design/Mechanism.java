package dealsmith.core.design;

import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Ledger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/** The ways to sell an ad unit that the study compares, in the order it shows them. */
@SuppressWarnings("ImmutableEnumChecker") // The designs are functions with no state.
public enum Mechanism {
  AAG("aag", "Auction-Adjusted Greedy", Sells.DEALS, true, GreedyDeals.AUCTION_ADJUSTED::design),
  MAX_MARGIN("max-margin", "Max-Margin Greedy", Sells.DEALS, true, GreedyDeals.MAX_MARGIN::design),
  REFINED("refined", "Refined deals", Sells.DEALS, false, RefinedDeals::refined),
  TIERED("tiered", "Tiered deals", Sells.DEALS, false, RefinedDeals::tiered),
  EXACT("exact", "Optimal deals", Sells.DEALS, true, ExactSearch::design),
  NO_RESERVE("no-reserve", "No reserve", Sells.AUCTION, true, in -> in.reserves().none()),
  OPTIMAL_RESERVE(
      "optimal-reserve", "Optimal reserve", Sells.ONE_RESERVE, true, in -> in.reserves().optimal()),
  PERSONAL_RESERVE(
      "personal-reserve",
      "Personal reserves",
      Sells.RESERVES,
      true,
      in -> in.reserves().personal()),
  TUNED_RESERVE(
      "tuned-reserve", "Tuned reserves", Sells.RESERVES, false, in -> in.reserves().tuned());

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
  private final Function<Mechanisms, Pending<Ledger>> design;

  Mechanism(
      String id,
      String title,
      Sells sells,
      boolean fromPaper,
      Function<Mechanisms, Pending<Ledger>> design) {
    this.id = id;
    this.title = title;
    this.sells = sells;
    this.fromPaper = fromPaper;
    this.design = design;
  }

  Pending<Ledger> design(Mechanisms designer) {
    return design.apply(designer);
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
