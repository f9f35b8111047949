package dealsmith.core.experiment;

import static java.util.Objects.requireNonNull;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the auctions of a log add up to in each arm of a trial. It is filled block by block, merges
 * in any order, and has a size that does not depend on the number of auctions. Amounts are sums of
 * CPMs.
 */
public final class TrialSums implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * An arm with fewer auctions gets no lift: its revenue is too far from normal for an interval.
   */
  private static final int LEAST_AUCTIONS = 100;

  /**
   * Prebid's own skip rate takes auctions from every arm alike, and they are logged as this arm.
   */
  private static final String SKIPPED = "skipped";

  /** So many unknown arms are kept by name. */
  private static final int MOST_UNKNOWN = 20;

  private final Trial trial;
  private final Log log;
  private final Map<String, ArmSums> arms = new HashMap<>();
  private final Answers probed = new Answers();
  private final Map<String, Double> controlRevenueByBuyer = new HashMap<>();
  private final TreeMap<String, Long> unknownByName = new TreeMap<>();
  private double controlAuctionRevenue;
  private double controlCommitted;
  private long unknown;
  private long skipped;
  private long inTwoArms;

  /**
   * What kind of log is summed.
   *
   * @param tellsPayments whether it says what winners paid. If not, each arm's auction is run on
   *     the arm's own bids
   */
  public record Log(boolean firstPrice, boolean tellsWins, boolean tellsPayments)
      implements Serializable {}

  public TrialSums(Trial trial, Log log) {
    this.trial = trial;
    this.log = log;
    trial.arms().forEach(arm -> arms.put(arm.name(), new ArmSums()));
  }

  /** Adds auctions of one ad unit and one arm. The roster's top buyers are those to be measured. */
  public void add(String adUnit, Trial.Arm arm, Roster roster, AuctionBlock block) {
    Bidders asLogged = log.firstPrice ? Bidders.firstPrice(ArmSums.ROUNDING) : Bidders.SECOND_PRICE;
    Auction auction = arm.auction(adUnit, roster, asLogged);
    ArmSums sums = of(arm);
    for (int i = 0; i < block.auctions(); i++) {
      sums.auctionsByGroup[block.group(i)]++;
      sums.revenueByGroup[block.group(i)] +=
          log.tellsPayments && block.wins().tells(i)
              ? block.wins().paid(i)
              : auction.price(block, i);
    }
    if (!isControl(arm)) {
      ArmSums.Counts.on(sums.seen, adUnit).add(block, auction);
      sums.answers.count(adUnit, roster, block, arm);
      if (trial.measuring().stream().anyMatch(each -> each.name().equals(arm.name()))) {
        probed.count(adUnit, roster, block, arm);
      }
      return;
    }
    for (Trial.Arm other : others()) {
      ArmSums.Counts.on(of(other).inControl, adUnit)
          .add(block, other.auction(adUnit, roster, asLogged));
      of(other).answers.predictFrom(adUnit, roster, block, List.of(other), arm.share());
    }
    probed.predictFrom(adUnit, roster, block, trial.measuring(), arm.share());
    Ledger today = Sale.of(block, auction);
    controlAuctionRevenue += today.revenue();
    for (int buyer = 0; buyer < roster.size(); buyer++) {
      controlRevenueByBuyer.merge(roster.buyer(buyer), today.auctionPayment(buyer), Double::sum);
    }
  }

  /** Adds an impression that a committed deal bought, which is in no block. */
  public void addCommitted(String adUnit, Trial.Arm arm, int group, double paid) {
    of(arm).auctionsByGroup[group]++;
    of(arm).revenueByGroup[group] += paid;
    if (isControl(arm)) {
      controlCommitted += paid;
      others().forEach(other -> ArmSums.Counts.on(of(other).inControl, adUnit).addCommitted());
    } else {
      ArmSums.Counts.on(of(arm).seen, adUnit).addCommitted();
    }
  }

  /** Counts an auction whose arm the trial does not have. The name is empty if it has no arm. */
  public void addUnknown(String name) {
    unknown++;
    skipped += name.equals(SKIPPED) ? 1 : 0;
    addUnknown(name, 1);
  }

  /** Keeps the first names in name order, which are the same however the log was divided. */
  private void addUnknown(String name, long auctions) {
    unknownByName.merge(name, auctions, Long::sum);
    if (unknownByName.size() > MOST_UNKNOWN) {
      unknownByName.pollLastEntry();
    }
  }

  /** Counts an auction whose rows name more than one arm. */
  public void addInTwoArms() {
    inTwoArms++;
  }

  /** Adds the sums of other auctions, and returns these sums. */
  public TrialSums merge(TrialSums other) {
    trial.arms().forEach(arm -> of(arm).merge(other.of(arm)));
    probed.merge(other.probed);
    other.controlRevenueByBuyer.forEach(
        (buyer, paid) -> controlRevenueByBuyer.merge(buyer, paid, Double::sum));
    other.unknownByName.forEach(this::addUnknown);
    controlAuctionRevenue += other.controlAuctionRevenue;
    controlCommitted += other.controlCommitted;
    unknown += other.unknown;
    skipped += other.skipped;
    inTwoArms += other.inTwoArms;
    return this;
  }

  public Trial trial() {
    return trial;
  }

  /** An arm's auctions that left a row. */
  public Total auctions(Trial.Arm arm) {
    return Total.ofGroups(of(arm).auctionsByGroup);
  }

  /** All the auctions that were summed, in an arm or not. */
  public long auctions() {
    return unknown
        + inTwoArms
        + (long) trial.arms().stream().mapToDouble(arm -> auctions(arm).amount()).sum();
  }

  /** What an arm earned, from its auction and from committed deals. */
  public Total revenue(Trial.Arm arm) {
    return Total.ofGroups(of(arm).revenueByGroup);
  }

  /**
   * The promised lift, as a share of all the control's revenue. A plan promises a share of what the
   * auction earns, and committed deals in the control add to the revenue but not to the gain.
   */
  public @Nullable Double promised() {
    Double promised = trial.promised();
    if (promised == null || controlCommitted == 0) {
      return promised;
    }
    return promised * (1 - controlCommitted / revenue(trial.control()).amount());
  }

  /** An arm's lift over the control, if both have enough auctions for an interval. */
  public Optional<Lift> lift(Trial.Arm arm) {
    Trial.Arm control = trial.control();
    return Stream.of(arm, control)
            .allMatch(
                each -> auctions(each).amount() >= LEAST_AUCTIONS && revenue(each).amount() > 0)
        ? Optional.of(
            new Lift(
                revenue(arm).times(1 / arm.share()), revenue(control).times(1 / control.share())))
        : Optional.empty();
  }

  /** Each named buyer's shading, largest buyer first. It means nothing at second price. */
  public List<BuyerShading> shadings() {
    return probed.buyers().stream()
        .map(
            buyer ->
                probed
                    .of(buyer)
                    .shading(
                        buyer,
                        controlAuctionRevenue > 0 ? paidBy(buyer) / controlAuctionRevenue : 0))
        .sorted(Comparator.comparingDouble(buyer -> -Math.rint(1e9 * buyer.revenueShare())))
        .toList();
  }

  /**
   * The traffic that measures the buyers well enough to plan on, as a multiple of what was summed.
   * It is infinite if the trial's floors are near hardly any bids.
   */
  public double trafficNeeded() {
    return Evidence.needed(
        probed.buyers().stream()
            .map(buyer -> Evidence.of(probed.of(buyer), paidBy(buyer)))
            .toList());
  }

  /** The number of auctions whose arm is blank or not in the trial. */
  public long unknown() {
    return unknown;
  }

  /** Some of the unknown arms, with their numbers of auctions. A blank arm has the empty name. */
  public Map<String, Long> unknownByName() {
    return Collections.unmodifiableMap(unknownByName);
  }

  public long inTwoArms() {
    return inTwoArms;
  }

  public boolean firstPrice() {
    return log.firstPrice;
  }

  /** The unknown auctions that may have been lost from some arms more than from others. */
  long strays() {
    return unknown - skipped;
  }

  Log log() {
    return log;
  }

  ArmSums of(Trial.Arm arm) {
    return requireNonNull(arms.get(arm.name()));
  }

  /** Every arm but the control. */
  List<Trial.Arm> others() {
    return trial.arms().subList(1, trial.arms().size());
  }

  private static boolean isControl(Trial.Arm arm) {
    return arm.name().equals(Trial.CONTROL);
  }

  private double paidBy(String buyer) {
    return controlRevenueByBuyer.getOrDefault(buyer, 0.0);
  }
}
