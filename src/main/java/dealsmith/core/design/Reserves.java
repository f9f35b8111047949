package dealsmith.core.design;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.Inventory;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The paper's auctions with reserves on one market, among its top buyers or among everyone. */
public final class Reserves {
  /** How many evenly spaced reserves a report draws the curve at. */
  private static final int STEPS_DRAWN = 40;

  private final Market market;
  private final Auction open;
  private @Nullable Pending<Curve> curve;

  /**
   * The auction's revenue against a single reserve.
   *
   * @param optimum the best reserve among 0 and the auctions' top values, the lowest of equals
   * @param drawn evenly spaced reserves from 0, and the optimum, in rising order
   */
  public record Curve(double optimum, List<FloorCurve.Point> drawn) implements Serializable {
    static Curve of(FloorCurve curve) {
      double optimum = curve.best().floor();
      double end = Math.max(1.5 * optimum, curve.floorMetBy(0.05));
      return new Curve(
          optimum,
          DoubleStream.concat(
                  IntStream.rangeClosed(0, STEPS_DRAWN).mapToDouble(i -> end * i / STEPS_DRAWN),
                  DoubleStream.of(optimum))
              .distinct()
              .sorted()
              .mapToObj(reserve -> new FloorCurve.Point(reserve, curve.revenueAt(reserve), 0))
              .toList());
    }
  }

  /** Reserves to add to an auction that has none of its own. */
  Reserves(Market market, Auction open) {
    this.market = market;
    this.open = open;
  }

  /** Tuned floors among everyone: in place of the logged floors or on top, whichever earns more. */
  static Pending<Ledger> floorsAlone(Market market, Auction today) {
    return market
        .ask(AuctionBlock::hasFloors, Boolean::logicalOr, floored -> floored)
        .then(
            floored ->
                Pending.each(
                    floored ? List.of(today, today.withoutLoggedFloors()) : List.of(today),
                    open -> new Reserves(market, open).tuned()))
        .map(found -> found.stream().reduce(Ledger::orRicher).orElseThrow());
  }

  public Pending<Curve> curve() {
    if (curve == null) {
      Auction auction = open;
      curve =
          market.ask(
              block ->
                  FloorCurve.of(
                      block, new Inventory(block).weights(), auction, FloorCurve.EVERYONE, null),
              FloorCurve::merge,
              Curve::of);
    }
    return curve;
  }

  Pending<Ledger> none() {
    return run(open);
  }

  /** The auction with the best single reserve. */
  Pending<Ledger> optimal() {
    return curve().then(found -> run(open.atLeast(found.optimum())));
  }

  /** Each buyer's reserve is the best price to post to that buyer alone. */
  Pending<Ledger> personal() {
    return Pending.each(
            Lists.numbers(market.buyers()),
            buyer -> Demand.ask(market, List.of(), buyer, Reserves::postedPrice))
        .then(
            prices -> {
              Auction auction = open;
              for (int buyer = 0; buyer < prices.size(); buyer++) {
                auction = auction.with(buyer, open.bidders().value(buyer, prices.get(buyer)));
              }
              return run(auction);
            });
  }

  /**
   * Reserves tuned together on the subsample, unless one of the three simpler auctions earns more.
   */
  Pending<Ledger> tuned() {
    return Pending.each(List.of(none(), optimal(), personal()), ledger -> ledger)
        .then(
            simple -> {
              List<Auction> starts =
                  simple.stream().map(ledger -> requireNonNull(ledger.policy().auction())).toList();
              return market
                  .search(block -> new FloorSearch(block).best(starts))
                  .then(this::run)
                  .map(tuned -> simple.stream().reduce(tuned, Ledger::orRicher));
            });
  }

  /** The bid that, times the number of bids at or above it, is largest; the lowest of equals. */
  private static double postedPrice(Demand demand) {
    BidHistogram bids = demand.bids();
    double best = 0;
    double bestRevenue = 0;
    double sold = 0;
    for (int i = 0; i < bids.size(); i++) {
      sold += bids.weight(i);
      double revenue = sold * bids.lowest(i);
      if (!Ties.above(bestRevenue, revenue)) {
        best = bids.lowest(i);
        bestRevenue = Math.max(bestRevenue, revenue);
      }
    }
    return best;
  }

  private Pending<Ledger> run(Auction auction) {
    return Sale.inDetail(market, UnitPolicy.of(auction));
  }
}
