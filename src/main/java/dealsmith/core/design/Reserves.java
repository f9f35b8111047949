package dealsmith.core.design;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Auctions with reserves on one market, among its top buyers or among everyone. */
public final class Reserves {
  private final Market market;
  private final Auction open;
  private @Nullable Pending<ReserveCurve> curve;

  /** Reserves to add to an auction that has none of its own. */
  Reserves(Market market, Auction open) {
    this.market = market;
    this.open = open;
  }

  /** Tuned floors among everyone: in place of the logged floors or on top, whichever earns more. */
  public static Pending<Ledger> floorsAlone(Market market, Bidders rule) {
    Auction onTop = Auction.today(market.buyers(), rule);
    Auction replacing = onTop.withoutLoggedFloors();
    return market
        .ask(AuctionBlock::hasFloors, Boolean::logicalOr, floored -> floored)
        .then(
            floored ->
                Pending.each(
                    floored ? List.of(onTop, replacing) : List.of(onTop),
                    open -> new Reserves(market, open).tuned()))
        .map(found -> found.stream().reduce(Ledger::orRicher).orElseThrow());
  }

  /** Revenue against a single reserve. */
  public Pending<ReserveCurve> curve() {
    if (curve == null) {
      curve = ReserveCurve.of(market, open);
    }
    return curve;
  }

  Pending<Ledger> none() {
    return run(single(0));
  }

  /** The auction with the best single reserve. */
  public Pending<Ledger> optimal() {
    return curve().then(found -> run(single(found.optimum())));
  }

  /** Each buyer's reserve is the best price to post to it alone. */
  Pending<Ledger> personal() {
    return Pending.each(
            IntStream.range(0, market.buyers()).boxed().toList(),
            a -> Demand.ask(market, List.of(), a, Reserves::postedPrice).map(open.rule()::value))
        .then(
            prices -> {
              Auction auction = single(0);
              for (int a = 0; a < prices.size(); a++) {
                auction = auction.with(a, prices.get(a));
              }
              return run(auction);
            });
  }

  /**
   * Reserves tuned together on the subsample, unless one of the three simpler auctions earns more.
   */
  public Pending<Ledger> tuned() {
    return Pending.each(List.of(none(), optimal(), personal()), outcome -> outcome)
        .then(
            simple -> {
              List<Auction> starts =
                  simple.stream()
                      .map(outcome -> requireNonNull(outcome.policy().auction()))
                      .toList();
              return market
                  .search(block -> FloorSearch.best(block, starts))
                  .then(this::run)
                  .map(tuned -> simple.stream().reduce(tuned, Ledger::orRicher));
            });
  }

  private static double postedPrice(Demand demand) {
    BidHistogram bids = demand.bids();
    double best = 0;
    double bestRevenue = 0;
    double buyers = 0;
    for (int i = 0; i < bids.size(); i++) {
      buyers += bids.weight(i);
      double revenue = buyers * bids.lowest(i);
      if (!Ties.above(bestRevenue, revenue)) {
        best = bids.lowest(i);
        bestRevenue = Math.max(bestRevenue, revenue);
      }
    }
    return best;
  }

  private Auction single(double reserve) {
    return open.atLeast(reserve);
  }

  private Pending<Ledger> run(Auction auction) {
    return Sale.of(market, UnitPolicy.of(auction));
  }
}
