package dealsmith.core.design;

import java.util.Arrays;
import java.util.Optional;

/** The ways to sell an ad unit that the study compares, in the order it shows them. */
public enum Mechanism {
  AAG("aag", "Auction-Adjusted Greedy", true, true),
  MAX_MARGIN("max-margin", "Max-Margin Greedy", true, true),
  REFINED("refined", "Refined deals", true, false),
  TIERED("tiered", "Tiered deals", true, false),
  EXACT("exact", "Optimal deals", true, true),
  NO_RESERVE("no-reserve", "No reserve", false, true),
  OPTIMAL_RESERVE("optimal-reserve", "Optimal reserve", false, true),
  PERSONAL_RESERVE("personal-reserve", "Personal reserves", false, true),
  TUNED_RESERVE("tuned-reserve", "Tuned reserves", false, false);

  private final String id;
  private final String title;
  private final boolean deals;
  private final boolean fromPaper;

  Mechanism(String id, String title, boolean deals, boolean fromPaper) {
    this.id = id;
    this.title = title;
    this.deals = deals;
    this.fromPaper = fromPaper;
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

  /** Whether it sells by deals, not by auction. */
  public boolean makesDeals() {
    return deals;
  }

  public boolean fromPaper() {
    return fromPaper;
  }
}
