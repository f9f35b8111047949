package dealsmith.core.design.plan;

import dealsmith.core.policy.Auction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;

/**
 * One ad unit's floors, and which of them are rules of their own.
 *
 * @param rules the top buyers that have their own floor. All other buyers share the open floor,
 *     which is 0 unless the number after the last top buyer is in this set too
 */
record Floors(Set<Integer> rules, Auction auction) implements Serializable {
  /** The number that stands for the open floor among the rules. */
  int open() {
    return auction.floors().length - 1;
  }

  /** By buyer, whether a rule's floor applies to it. */
  boolean[] under(int rule) {
    boolean[] under = new boolean[open() + 1];
    for (int buyer = 0; buyer < under.length; buyer++) {
      under[buyer] = buyer == rule || (rule == open() && !rules.contains(buyer));
    }
    return under;
  }

  /** The same floors, with one rule's changed. */
  Floors with(int rule, double floor) {
    boolean[] under = under(rule);
    double[] floors = auction.floors().clone();
    Arrays.setAll(floors, buyer -> under[buyer] ? floor : floors[buyer]);
    return new Floors(rules, new Auction(auction.bidders(), floors, auction.loggedFloors()));
  }

  /** Only some of the rules. The buyers of the others fall back on the open floor. */
  Floors keeping(Set<Integer> kept) {
    return new Floors(new TreeSet<>(kept), auction)
        .with(open(), kept.contains(open()) ? auction.openFloor() : 0);
  }
}
