package dealsmith.core.design;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Outcome;
import dealsmith.core.sale.Replay;
import dealsmith.core.sale.Waterfall;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Second-price auctions on one market, among its top advertisers or among everyone. */
public final class Reserves {
  private final Market market;
  private final Auction open;
  private @Nullable CompletableFuture<ReserveCurve> curve;

  /** Reserves to add to an auction that has none of its own. */
  Reserves(Market market, Auction open) {
    this.market = market;
    this.open = open;
  }

  /** Tuned floors among everyone: in place of the logged floors or on top, whichever earns more. */
  public static CompletableFuture<Outcome> floorsAlone(Market market) {
    Auction replacing = Auction.withReserve(market.advertisers(), 0, true);
    Auction onTop = Auction.today(market.advertisers(), false);
    return market
        .ask(AuctionBlock::hasFloors, Boolean::logicalOr, floored -> floored)
        .thenCompose(
            floored ->
                PassScheduler.each(
                    floored ? List.of(onTop, replacing) : List.of(onTop),
                    open -> new Reserves(market, open).tuned()))
        .thenApply(found -> found.stream().reduce(Outcome::orRicher).orElseThrow());
  }

  /** Revenue against a single reserve. */
  public CompletableFuture<ReserveCurve> curve() {
    if (curve == null) {
      curve = ReserveCurve.of(market, open);
    }
    return curve;
  }

  CompletableFuture<Outcome> none() {
    return run(single(0));
  }

  /** The auction with the best single reserve. */
  public CompletableFuture<Outcome> optimal() {
    return curve().thenCompose(found -> run(single(found.optimum())));
  }

  /** Each advertiser's reserve is the best price to post to it alone. */
  CompletableFuture<Outcome> personal() {
    return PassScheduler.each(
            IntStream.range(0, market.advertisers()).boxed().toList(),
            a -> Demand.ask(market, List.of(), a, Reserves::postedPrice))
        .thenCompose(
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
  public CompletableFuture<Outcome> tuned() {
    return PassScheduler.each(List.of(none(), optimal(), personal()), outcome -> outcome)
        .thenCompose(
            simple -> {
              List<Auction> starts =
                  simple.stream()
                      .map(outcome -> requireNonNull(outcome.waterfall().auction()))
                      .toList();
              return market
                  .search(block -> ReserveSearch.best(block, starts))
                  .thenCompose(this::run)
                  .thenApply(tuned -> simple.stream().reduce(tuned, Outcome::orRicher));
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

  private CompletableFuture<Outcome> run(Auction auction) {
    return Replay.of(market, Waterfall.of(auction));
  }
}
