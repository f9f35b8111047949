package dealsmith.study;

import static java.util.Objects.requireNonNull;

import dealsmith.market.Auction;
import dealsmith.market.Level;
import dealsmith.market.Ties;
import dealsmith.mechanism.Mechanism;
import dealsmith.mechanism.ReserveCurve;
import dealsmith.proposal.Appraisal;
import dealsmith.replay.Account;
import dealsmith.replay.Contract;
import dealsmith.replay.Outcome;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.sample.SampledUnit;
import dealsmith.settings.InputSettings;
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
record Scale(List<String> advertisers, double rate) {
  Scale(SampledUnit unit, InputSettings input) {
    this(unit.advertisers(), unit.rate() * input.upstreamRate());
  }

  /** A sum of CPMs over the sample, as money over the whole log. */
  double money(double cpms) {
    return cpms / 1000 / rate;
  }

  List<Deal> deals(Outcome outcome) {
    List<Deal> deals = new ArrayList<>();
    double valuePerBid = outcome.scheme().valuePerBid();
    for (int place = 0; place < outcome.cuts().size(); place++) {
      Contract deal = outcome.scheme().deals().get(place);
      Account got = outcome.ledger().deal(place);
      double reach = outcome.ledger().reach(place);
      deals.add(
          new Deal(
              place + 1,
              advertisers.get(deal.advertiser()),
              outcome.cuts().get(place).level() == Level.ZERO ? 0 : valuePerBid * got.lowest(),
              deal.price(),
              deal.minShare(),
              got.impressions() > 0 ? valuePerBid * got.cost() / got.impressions() : 0,
              reach / rate,
              got.impressions() / rate,
              deal.minShare() * reach / rate,
              money(deal.minShare() * reach * deal.price()),
              money(outcome.payment(place)),
              money(outcome.value(place)),
              Ties.above(
                  outcome.paymentBy(deal.advertiser()), outcome.valueTo(deal.advertiser()))));
    }
    return deals;
  }

  /** A mechanism's result, with whichever of its optional parts apply. */
  MechanismResult mechanism(
      Mechanism mechanism,
      Outcome outcome,
      boolean replayed,
      MechanismResult.@Nullable HeldOut heldOut,
      @Nullable ReserveCurve curve) {
    Auction auction = outcome.scheme().auction();
    boolean single = mechanism == Mechanism.OPTIMAL_RESERVE;
    return new MechanismResult(
        outcome.share(outcome.revenue()),
        outcome.share(outcome.welfare()),
        replayed ? outcome.share(outcome.safeRevenue()) : null,
        auction == null ? deals(outcome) : null,
        auction != null && single ? auction.reserves()[0] : null,
        auction == null || single || mechanism == Mechanism.NO_RESERVE ? null : reserves(auction),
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
    for (int a = 0; a < advertisers.size(); a++) {
      reserves.put(advertisers.get(a), auction.reserves()[a]);
    }
    return reserves;
  }

  /** A proposal's result. A replay has no appraisal. */
  Proposal proposal(
      Outcome today,
      Outcome proposed,
      Optional<Appraisal> appraisal,
      Proposal.@Nullable HeldOut heldOut) {
    return new Proposal(
        money(today.revenue()),
        money(proposed.revenue()),
        money(proposed.revenue() - today.revenue()),
        money(proposed.safeRevenue()),
        money(proposed.ledger().auctionRevenue()),
        (double) today.ledger().auctions() / rate,
        proposed.ledger().auctionImpressions() / rate,
        deals(proposed),
        IntStream.range(0, advertisers.size())
            .mapToObj(
                a ->
                    new Proposal.Surplus(
                        advertisers.get(a), money(today.surplus(a)), money(proposed.surplus(a))))
            .toList(),
        heldOut,
        appraisal.flatMap(Appraisal::floors).map(floors -> floors(floors, today)).orElse(null),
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
            .orElse(null));
  }

  private Proposal.Floors floors(Outcome floors, Outcome today) {
    Auction auction = requireNonNull(floors.scheme().auction());
    boolean logged = !floors.earnsMoreThan(today);
    return new Proposal.Floors(
        money(floors.revenue()),
        money(floors.revenue() - today.revenue()),
        logged ? null : reserves(auction),
        logged ? null : auction.reserves()[advertisers.size()],
        logged ? null : auction.loggedFloors());
  }
}
