package dealsmith.core.experiment;

import dealsmith.common.Lists;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Policy;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** How each named buyer answers the floors of some arms, summed over ad units. */
final class Answers implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<String, FloorAnswers> byBuyer = new TreeMap<>();

  /** Adds the bids of a block of the control, whose share of the traffic is given. */
  void predictFrom(
      String adUnit, Roster roster, AuctionBlock block, List<Trial.Arm> arms, double controlShare) {
    double[] weights = arms.stream().mapToDouble(arm -> arm.share() / controlShare).toArray();
    double[][] floors = new double[roster.size()][];
    Arrays.setAll(
        floors,
        buyer ->
            arms.stream().mapToDouble(arm -> arm.floor(adUnit, roster.buyer(buyer))).toArray());
    List<Optional<SteadyBid>> steady =
        Lists.numbers(roster.size()).stream().map(block::column).map(SteadyBid::in).toList();
    List<FloorAnswers> answers = roster.top().stream().map(this::of).toList();
    int[] stood = new int[roster.size()];
    for (int bid = 0; bid < block.bids(); bid++) {
      int buyer = block.buyer(bid);
      // A bid that stayed under today's floor would not rise to a higher one.
      if (buyer < roster.size() && reaches(block.amount(bid), block.floor(bid))) {
        stood[buyer]++;
        boolean onFloor = reaches(block.floor(bid), block.amount(bid));
        answers
            .get(buyer)
            .predictFrom(block.amount(bid), steady.get(buyer), onFloor, floors[buyer], weights);
      }
    }
    for (int buyer = 0; buyer < roster.size(); buyer++) {
      for (int arm = 0; arm < arms.size() && steady.get(buyer).isPresent(); arm++) {
        if (hasOwnFloor(arms.get(arm), adUnit, roster.buyer(buyer))) {
          answers
              .get(buyer)
              .expectAt(
                  place(arms.get(arm), adUnit),
                  floors[buyer][arm],
                  steady.get(buyer).get(),
                  weights[arm] * stood[buyer]);
        }
      }
    }
  }

  /** Counts the bids in a block of one of the arms that reach their floors. */
  void count(String adUnit, Roster roster, AuctionBlock block, Trial.Arm arm) {
    double[] floors =
        roster.top().stream().mapToDouble(buyer -> arm.floor(adUnit, buyer)).toArray();
    List<FloorAnswers> answers = roster.top().stream().map(this::of).toList();
    int[] reached = new int[roster.size()];
    for (int auction = 0; auction < block.auctions(); auction++) {
      for (int bid = block.start(auction); bid < block.end(auction); bid++) {
        int buyer = block.buyer(bid);
        if (buyer < roster.size()
            && floors[buyer] > 0
            && reaches(block.amount(bid), Math.max(floors[buyer], block.floor(bid)))) {
          answers.get(buyer).reach(block.group(auction));
          reached[buyer]++;
        }
      }
    }
    for (int buyer = 0; buyer < roster.size(); buyer++) {
      if (hasOwnFloor(arm, adUnit, roster.buyer(buyer))) {
        answers.get(buyer).reachAt(place(arm, adUnit), reached[buyer]);
      }
    }
  }

  private static boolean hasOwnFloor(Trial.Arm arm, String adUnit, String buyer) {
    Policy.Floors floors = arm.floors().get(adUnit);
    return arm.isProbe() && floors != null && floors.byBuyer().getOrDefault(buyer, 0.0) > 0;
  }

  private static String place(Trial.Arm arm, String adUnit) {
    return arm.name() + "\n" + adUnit;
  }

  /** Whether a bid is at or above a floor, but for the rounding of a log's numbers. */
  static boolean reaches(double bid, double floor) {
    return bid >= floor * (1 - ArmSums.ROUNDING);
  }

  FloorAnswers of(String buyer) {
    return byBuyer.computeIfAbsent(buyer, name -> new FloorAnswers());
  }

  Set<String> buyers() {
    return byBuyer.keySet();
  }

  void merge(Answers other) {
    other.byBuyer.forEach((buyer, answers) -> byBuyer.merge(buyer, answers, FloorAnswers::merge));
  }
}
