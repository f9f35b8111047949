package dealsmith.job;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.core.design.Appraisal;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.ReserveCurve;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.GroupSums;
import dealsmith.core.sale.Ledger;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.job.sample.SampledUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns sums over one ad unit's sample into named results for the whole log.
 *
 * @param rate the share of all auctions that the sample holds
 */
public record ResultMapper(Roster roster, double rate) {
  public ResultMapper(SampledUnit unit, InputSettings input) {
    this(unit.roster(), unit.rate() * input.upstreamRate());
  }

  /** A sum of CPMs over the sample, as money over the whole log. */
  public double money(double cpms) {
    return cpms / 1000 / rate;
  }

  List<Deal> deals(Ledger outcome) {
    List<Deal> deals = new ArrayList<>();
    Bidders rule = outcome.policy().rule();
    for (int place = 0; place < outcome.thresholds().size(); place++) {
      dealsmith.core.policy.Deal deal = outcome.policy().deals().get(place);
      GroupSums got = outcome.allocation().deal(place);
      double reach = outcome.allocation().reach(place);
      deals.add(
          new Deal(
              place + 1,
              roster.buyer(deal.buyer()).name(),
              outcome.thresholds().get(place).level() == PriceLevel.ZERO
                  ? 0
                  : rule.value(got.lowest()),
              deal.price(),
              deal.minShare(),
              got.impressions() > 0 ? rule.value(got.cost()) / got.impressions() : 0,
              reach / rate,
              got.impressions() / rate,
              deal.minShare() * reach / rate,
              money(deal.minShare() * reach * deal.price()),
              money(outcome.payment(place)),
              money(outcome.value(place)),
              Ties.above(outcome.paymentBy(deal.buyer()), outcome.valueTo(deal.buyer()))));
    }
    return deals;
  }

  /** A mechanism's result, with whichever of its optional parts apply. */
  public MechanismResult mechanism(
      Mechanism mechanism,
      Ledger outcome,
      boolean replayed,
      MechanismResult.@Nullable HeldOut heldOut,
      @Nullable ReserveCurve curve) {
    Auction auction = outcome.policy().auction();
    Mechanism.Sells sells = mechanism.sells();
    return new MechanismResult(
        mechanism.title(),
        mechanism.fromPaper(),
        outcome.share(outcome.revenue()),
        outcome.share(outcome.welfare()),
        replayed ? outcome.share(outcome.safeRevenue()) : null,
        auction == null ? deals(outcome) : null,
        auction != null && sells == Mechanism.Sells.ONE_RESERVE ? auction.reserves()[0] : null,
        auction != null && sells == Mechanism.Sells.RESERVES ? reserves(auction) : null,
        heldOut,
        curve == null
            ? null
            : IntStream.range(0, curve.reserves().length)
                .mapToObj(
                    i ->
                        new MechanismResult.ReservePoint(
                            curve.reserves()[i], outcome.share(curve.revenues()[i])))
                .toList());
  }

  private Map<String, Double> reserves(Auction auction) {
    Map<String, Double> reserves = new LinkedHashMap<>();
    for (int a = 0; a < roster.size(); a++) {
      reserves.put(roster.buyer(a).name(), auction.reserves()[a]);
    }
    return reserves;
  }

  /** The ad unit's market as offers see it, sold by a policy. */
  public Scenario scenario(Market market, Ledger any, UnitPolicy policy) {
    return new Scenario(roster, market, (double) any.allocation().auctions() / rate, policy);
  }

  /**
   * A proposal's result. A replay has no appraisal.
   *
   * @param offers whether it is made of offers, which come with an open floor
   */
  public Proposal proposal(
      Ledger today,
      Ledger proposed,
      Evaluation.Unit standing,
      boolean offers,
      Optional<Appraisal> appraisal,
      Proposal.@Nullable HeldOut heldOut) {
    return new Proposal(
        money(today.revenue()),
        money(proposed.revenue()),
        money(proposed.revenue() - today.revenue()),
        money(proposed.safeRevenue()),
        money(proposed.allocation().auctionRevenue()),
        (double) today.allocation().auctions() / rate,
        proposed.allocation().auctionImpressions() / rate,
        deals(proposed),
        IntStream.range(0, roster.size())
            .mapToObj(
                a ->
                    new Proposal.Surplus(
                        roster.buyer(a).name(),
                        money(today.surplus(a)),
                        money(proposed.surplus(a)),
                        proposed.policy().holders().contains(a)
                            ? standing.of(roster.buyer(a)).surplusIfDeclines()
                            : null))
            .toList(),
        heldOut,
        appraisal.map(Appraisal::floors).map(floors -> floors(floors, today)).orElse(null),
        appraisal.map(found -> money(found.withoutMinimums().revenue())).orElse(null),
        appraisal.flatMap(Appraisal::breakEvenShare).orElse(null),
        appraisal.flatMap(Appraisal::breakEvenShading).orElse(null),
        appraisal
            .flatMap(Appraisal::curve)
            .map(
                curve ->
                    curve.revenues().entrySet().stream()
                        .map(
                            point ->
                                new Proposal.GainPoint(
                                    point.getKey(), money(point.getValue() - today.revenue())))
                        .toList())
            .orElse(null),
        offers ? standing.scenario().auction().reserves()[roster.size()] : null,
        appraisal
            .map(Appraisal::floorAlone)
            .map(
                one ->
                    new Proposal.FloorAlone(
                        one.floor(),
                        money(one.revenue()),
                        one.floor() > 0 ? money(one.revenue() - today.revenue()) : 0))
            .orElse(null));
  }

  private Proposal.Floors floors(Ledger floors, Ledger today) {
    Auction auction = requireNonNull(floors.policy().auction());
    boolean logged = !floors.earnsMoreThan(today);
    return new Proposal.Floors(
        money(floors.revenue()),
        money(floors.revenue() - today.revenue()),
        logged ? null : reserves(auction),
        logged ? null : auction.reserves()[roster.size()],
        logged ? null : auction.loggedFloors());
  }
}
