package dealsmith.core.experiment;

import static java.util.Objects.requireNonNull;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.LoggedWins;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the auctions of a log add up to in each arm of a trial. It is filled block by block, merges
 * in any order, and has a size that does not depend on the number of auctions. Amounts are sums of
 * CPMs.
 */
public final class TrialSums implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Revenue from traffic that gives fewer sales is too far from normal for an interval. */
  private static final int LEAST_SALES = 100;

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
    double[] paidByBuyer = new double[roster.size() + 1];
    Auction.Winner pays = (bid, chance, price) -> paidByBuyer[block.buyer(bid)] += chance * price;
    LoggedWins wins = block.wins();
    for (int i = 0; i < block.auctions(); i++) {
      boolean unsold = wins.tells(i) && wins.winner(i) == LoggedWins.NOBODY;
      double price = unsold ? 0 : auction.sell(block, i, pays);
      sums.add(block.group(i), log.tellsPayments && wins.tells(i) ? wins.paid(i) : price);
    }
    addBids(adUnit, arm, roster, block);
    if (!isControl(arm)) {
      ArmSums.Counts.on(sums.seen, adUnit).add(block, auction);
      return;
    }
    for (Trial.Arm other : others()) {
      ArmSums.Counts.on(of(other).inControl, adUnit)
          .add(block, other.auction(adUnit, roster, asLogged));
    }
    controlAuctionRevenue += Arrays.stream(paidByBuyer).sum();
    for (int buyer = 0; buyer < roster.size(); buyer++) {
      controlRevenueByBuyer.merge(roster.buyer(buyer), paidByBuyer[buyer], Double::sum);
    }
  }

  /**
   * Adds only what some bids show of their buyers' shadings, as for the bids that a committed deal
   * beat. Floors change which bids win, so a shading is measured on the losers too.
   */
  public void addBids(String adUnit, Trial.Arm arm, Roster roster, AuctionBlock block) {
    if (isControl(arm)) {
      for (Trial.Arm other : others()) {
        of(other).answers.predictFrom(adUnit, roster, block, List.of(other), arm.share());
      }
      probed.predictFrom(adUnit, roster, block, trial.measuring(), arm.share());
    } else {
      of(arm).answers.count(adUnit, roster, block, arm);
      if (trial.measuring().stream().anyMatch(each -> each.name().equals(arm.name()))) {
        probed.count(adUnit, roster, block, arm);
      }
    }
  }

  /** Adds an impression that a committed deal bought, which is in no block. */
  public void addCommitted(String adUnit, Trial.Arm arm, int group, double paid) {
    of(arm).add(group, paid);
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

  /**
   * What an arm earned, from its auction and from committed deals. If none of its auctions sold,
   * the standard error is one of the control's average sales.
   */
  public Total revenue(Trial.Arm arm) {
    ArmSums control = of(trial.control());
    if (of(arm).sales == 0 && control.sales > 0 && auctions(arm).amount() > 0) {
      double sale = revenue(trial.control()).amount() / (double) control.sales;
      return new Total(0, sale * sale);
    }
    return Total.ofGroups(of(arm).revenueByGroup);
  }

  /**
   * The control's share of the traffic as the log shows it, for when the stated shares cannot be
   * trusted. The auctions that floors removed are judged from those with a bid well above the
   * floors.
   */
  public double countedControlShare() {
    double control = auctions(trial.control()).amount();
    double traffic = control + (double) (strays() + inTwoArms);
    for (Trial.Arm arm : others()) {
      double seen = (double) ArmSums.Counts.total(of(arm).seen).wellAbove;
      double inControl = (double) ArmSums.Counts.total(of(arm).inControl).wellAbove;
      traffic +=
          Math.max(
              auctions(arm).amount(), inControl < LEAST_SALES ? 0 : control * seen / inControl);
    }
    return control / traffic;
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

  /**
   * An arm's lift over the control, if both had enough traffic for an interval. An arm whose floors
   * left few of the sales that were due still gets its lift, since that loss is the news.
   */
  public Optional<Lift> lift(Trial.Arm arm) {
    Trial.Arm control = trial.control();
    double due = (double) of(control).sales * arm.share() / control.share();
    return of(control).sales >= LEAST_SALES && Math.max(due, (double) of(arm).sales) >= LEAST_SALES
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
