package dealsmith.job.study;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Appraisal;
import dealsmith.core.design.BuyerShareCurve;
import dealsmith.core.design.Designer;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Reserves;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.GroupSums;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Purchase;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns one ad unit's ledgers, which are sums over its sample, into named results for the whole
 * log.
 *
 * @param rate the share of all auctions that the sample holds
 */
record ResultMapper(Roster roster, double rate) {
  /**
   * What a policy's result may have beyond its ledger.
   *
   * @param offers whether its deals are offers, which come with an open floor
   * @param first null unless the policy is a plan
   * @param appraisal null for a replay
   */
  record Extras(
      boolean offers,
      Steps.@Nullable First first,
      @Nullable Appraisal appraisal,
      Proposal.@Nullable HeldOut heldOut) {}

  /** A sum of CPMs over the sample, as money over the whole log. */
  double money(double cpms) {
    return cpms / 1000 / rate;
  }

  /** The ad unit's market under a policy, given any ledger of that market. */
  Scenario scenario(Market market, Ledger any, UnitPolicy policy) {
    return new Scenario(roster, market, (double) any.auctions() / rate, policy);
  }

  private List<Deal> deals(Ledger ledger) {
    List<Deal> deals = new ArrayList<>();
    for (Purchase bought : ledger.purchases()) {
      GroupSums taken = ledger.detail().deals().get(deals.size());
      double least = bought.deal().minShare() * bought.reach();
      deals.add(
          new Deal(
              deals.size() + 1,
              roster.buyer(bought.buyer()),
              bought.threshold().level() == PriceLevel.ZERO
                  ? 0
                  : ledger.policy().bidders().value(bought.buyer(), taken.lowest()),
              bought.deal().price(),
              bought.deal().minShare(),
              taken.impressions() > 0 ? taken.cost() / taken.impressions() : 0,
              bought.reach() / rate,
              bought.impressions() / rate,
              least / rate,
              money(least * bought.deal().price()),
              money(bought.payment()),
              money(bought.value()),
              ledger.overpaid(bought.buyer())));
    }
    return deals;
  }

  /** A mechanism's result, with whichever of its optional parts apply. */
  MechanismResult mechanism(
      Mechanism mechanism,
      Ledger ledger,
      boolean replayed,
      MechanismResult.@Nullable HeldOut heldOut,
      Reserves.@Nullable Curve curve) {
    Auction auction = ledger.policy().auction();
    Mechanism.Sells sells = mechanism.sells();
    return new MechanismResult(
        mechanism.title(),
        mechanism.fromPaper(),
        ledger.share(ledger.revenue()),
        ledger.share(ledger.welfare()),
        replayed ? ledger.share(ledger.safeRevenue()) : null,
        auction == null ? deals(ledger) : null,
        auction != null && sells == Mechanism.Sells.ONE_RESERVE ? auction.floors()[0] : null,
        auction != null && sells == Mechanism.Sells.RESERVES ? byBuyer(auction) : null,
        heldOut,
        curve == null ? null : reserveCurve(curve, ledger));
  }

  private static List<MechanismResult.ReservePoint> reserveCurve(
      Reserves.Curve curve, Ledger ledger) {
    return curve.drawn().stream()
        .map(at -> new MechanismResult.ReservePoint(at.floor(), ledger.share(at.revenue())))
        .toList();
  }

  private Map<String, Double> byBuyer(Auction auction) {
    Map<String, Double> floors = new LinkedHashMap<>();
    roster.top().forEach(buyer -> floors.put(buyer, auction.floors()[floors.size()]));
    return floors;
  }

  /**
   * A policy's result on this ad unit.
   *
   * @param sold the policy's ledger, in detail
   */
  Proposal proposal(Evaluation.Unit unit, Ledger sold, Extras extras) {
    Ledger today = unit.today();
    Auction auction = unit.scenario().auction();
    Appraisal appraisal = extras.appraisal;
    Steps.First first = extras.first;
    Ledger tuned = appraisal == null ? null : appraisal.floors();
    Designer.BreakEven breakEven =
        appraisal == null ? Designer.BreakEven.NONE : appraisal.breakEven();
    return new Proposal(
        money(today.revenue()),
        money(sold.revenue()),
        money(sold.revenue() - today.revenue()),
        money(sold.safeRevenue()),
        money(sold.auctionRevenue()),
        /* impressions= */ (double) today.auctions() / rate,
        /* auctioned= */ sold.auctionImpressions() / rate,
        deals(sold),
        roster.top().stream().map(buyer -> surplus(unit, buyer)).toList(),
        extras.heldOut,
        first != null ? floorsNow(first, today) : tuned == null ? null : floors(tuned, today),
        appraisal == null ? null : money(appraisal.withoutMinimums().revenue()),
        breakEven.buyerShare(),
        breakEven.shading(),
        gainByBuyerShare(breakEven.curve(), today),
        extras.offers ? auction.openFloor() : null,
        appraisal == null ? null : floorAlone(appraisal.floorAlone(), today),
        /* buyerFloors= */ first == null ? null : byBuyer(auction));
  }

  private @Nullable List<Proposal.GainPoint> gainByBuyerShare(
      @Nullable BuyerShareCurve curve, Ledger today) {
    return curve == null
        ? null
        : curve.revenues().entrySet().stream()
            .map(at -> new Proposal.GainPoint(at.getKey(), money(at.getValue() - today.revenue())))
            .toList();
  }

  private Proposal.Surplus surplus(Evaluation.Unit unit, String buyer) {
    Evaluation.Standing standing = unit.of(buyer);
    return new Proposal.Surplus(
        buyer,
        standing.surplusToday(),
        standing.surplus(),
        unit.scenario().holders().contains(buyer) ? standing.surplusIfDeclines() : null);
  }

  private Proposal.FloorAlone floorAlone(FloorCurve.Point best, Ledger today) {
    return new Proposal.FloorAlone(
        best.floor(),
        money(best.revenue()),
        best.floor() > 0 ? money(best.revenue() - today.revenue()) : 0);
  }

  private Proposal.Floors floorsNow(Steps.First first, Ledger today) {
    Auction auction = requireNonNull(first.ledger().policy().auction());
    Map<String, Double> gains = new LinkedHashMap<>();
    for (int buyer = 0; buyer < roster.size(); buyer++) {
      if (auction.floors()[buyer] != auction.openFloor()) {
        gains.put(roster.buyer(buyer), money(first.worth().get(buyer)));
      }
    }
    double revenue = first.ledger().revenue();
    return new Proposal.Floors(
        money(revenue),
        money(revenue - today.revenue()),
        byBuyer(auction),
        auction.openFloor(),
        true,
        gains,
        money(first.worth().get(roster.size())));
  }

  private Proposal.Floors floors(Ledger floors, Ledger today) {
    Auction auction = requireNonNull(floors.policy().auction());
    boolean logged = !floors.earnsMoreThan(today);
    return new Proposal.Floors(
        money(floors.revenue()),
        money(floors.revenue() - today.revenue()),
        logged ? null : byBuyer(auction),
        logged ? null : auction.openFloor(),
        logged ? null : auction.loggedFloors(),
        null,
        null);
  }
}
