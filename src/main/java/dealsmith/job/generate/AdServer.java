package dealsmith.job.generate;

import dealsmith.core.experiment.Trial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sells a synthetic market's impressions under an experiment and some signed deals. It works from
 * the buyers' hidden values and shares no code with {@code core.sale}, so it can check what that
 * predicts.
 *
 * <p>Deals run in the arm {@code plan}. With no such arm, they run everywhere. A bid under its
 * floor is dropped, as Prebid drops it, so an auction may leave no bid at all.
 */
final class AdServer {
  /** The impressions of an ad unit on which a deal's buyer learns how to meet its minimum. */
  private static final int PILOT = 50_000;

  /** Breaks ties between equal values at random, and is far under any price step. */
  private static final double TIE = 1e-9;

  /**
   * A signed deal.
   *
   * @param minShare the least share that the buyer takes of the impressions that reach the deal
   */
  record Signed(String adUnit, String id, String buyer, double price, double minShare)
      implements Serializable {}

  /**
   * One bid that took part.
   *
   * @param deal the id of its deal, or null in the open auction
   * @param value what the impression is worth to the buyer
   */
  record Bid(String buyer, double amount, @Nullable String deal, double value) {}

  /**
   * How an impression was sold.
   *
   * @param arm null without an experiment
   * @param winner null if no bid took part
   */
  record Sold(
      String adUnit, @Nullable String arm, List<Bid> bids, @Nullable Bid winner, double paid) {}

  /** A deal, whose buyer takes every impression that it values above the cutoff. */
  private record Running(Signed deal, double cutoff) {}

  private final SyntheticMarket market;
  private final @Nullable Trial trial;
  private final Map<String, List<Running>> deals = new HashMap<>();

  /** The deals of each ad unit are given in priority order. */
  AdServer(SyntheticMarket market, @Nullable Trial trial, List<Signed> signed) {
    this.market = market;
    this.trial = trial;
    signed.stream()
        .collect(Collectors.groupingBy(Signed::adUnit))
        .forEach((adUnit, own) -> deals.put(adUnit, pace(market.adUnits().indexOf(adUnit), own)));
  }

  /**
   * A buyer takes what is worth the price, or its best impressions up to the minimum if that is
   * more.
   */
  private List<Running> pace(int adUnit, List<Signed> signed) {
    SplittableRandom random = new SplittableRandom(adUnit);
    List<SyntheticMarket.Impression> left =
        Stream.generate(() -> market.impression(adUnit, random)).limit(PILOT).toList();
    List<Running> running = new ArrayList<>();
    for (Signed deal : signed) {
      double[] keen =
          left.stream()
              .mapToDouble(each -> valueTo(deal.buyer, each) + TIE * random.nextDouble())
              .toArray();
      int passed = (int) ((1 - deal.minShare) * keen.length);
      double forced =
          passed == 0
              ? 0
              : passed == keen.length
                  ? deal.price
                  : Arrays.stream(keen).sorted().skip(passed).findFirst().orElseThrow();
      double cutoff = Math.min(deal.price, forced);
      running.add(new Running(deal, cutoff));
      left =
          IntStream.range(0, keen.length)
              .filter(i -> keen[i] < cutoff)
              .mapToObj(left::get)
              .toList();
    }
    return running;
  }

  private static double valueTo(String buyer, SyntheticMarket.Impression impression) {
    for (SyntheticMarket.Value value : impression.values()) {
      if (value.buyer().name().equals(buyer)) {
        return value.amount();
      }
    }
    return 0;
  }

  /**
   * Sells one impression.
   *
   * @param luck decides the arm, and how far each bid strays, whatever the floors and deals are
   */
  Sold sell(SyntheticMarket.Impression impression, SplittableRandom luck) {
    Trial.Arm arm = armAt(luck.nextDouble());
    String adUnit = impression.adUnit();
    boolean dealsRun =
        trial == null
            || arm == null
            || arm.name().equals(Trial.PLAN)
            || trial.arm(Trial.PLAN).isEmpty();
    List<Running> running = dealsRun ? deals.getOrDefault(adUnit, List.of()) : List.of();
    List<Bid> bids = new ArrayList<>();
    Bid winner = null;
    double winnersFloor = 0;
    double second = 0;
    for (SyntheticMarket.Value value : impression.values()) {
      String buyer = value.buyer().name();
      double floor = arm == null ? 0 : arm.floor(adUnit, buyer);
      Bid bid =
          new Bid(
              buyer,
              market.bid(value, floor, market.firstPrice() ? luck.nextGaussian() : 0),
              null,
              value.amount());
      if (bid.amount < floor || holds(buyer, running)) {
        continue;
      }
      bids.add(bid);
      second = winner == null ? 0 : Math.max(second, Math.min(bid.amount, winner.amount));
      if (winner == null || bid.amount > winner.amount) {
        winner = bid;
        winnersFloor = floor;
      }
    }
    String armName = arm == null ? null : arm.name();
    for (Running each : running) {
      double value = valueTo(each.deal.buyer, impression);
      if (value + TIE * luck.nextDouble() >= each.cutoff) {
        Bid taken = new Bid(each.deal.buyer, each.deal.price, each.deal.id, value);
        bids.add(taken);
        return new Sold(adUnit, armName, bids, taken, taken.amount);
      }
    }
    double paid =
        winner != null && market.firstPrice() ? winner.amount : Math.max(second, winnersFloor);
    return new Sold(adUnit, armName, bids, winner, paid);
  }

  private static boolean holds(String buyer, List<Running> running) {
    for (Running each : running) {
      if (each.deal.buyer.equals(buyer)) {
        return true;
      }
    }
    return false;
  }

  private Trial.@Nullable Arm armAt(double position) {
    if (trial == null) {
      return null;
    }
    double end = 0;
    for (Trial.Arm arm : trial.arms()) {
      end += arm.share();
      if (position < end) {
        return arm;
      }
    }
    return trial.control();
  }
}
