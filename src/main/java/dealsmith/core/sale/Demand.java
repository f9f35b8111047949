package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Market;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What reaches a deal, as its advertiser values it.
 *
 * @param reach the weight of all impressions on offer, those worth 0 included
 */
public record Demand(int advertiser, double reach, BidHistogram bids) implements Serializable {
  /** The demand on what is left of a block after the earlier deals. */
  public static Demand of(AuctionBlock block, List<Threshold> earlier, int advertiser) {
    double[] weights = block.remaining(earlier);
    double reach = 0;
    for (double weight : weights) {
      reach += weight;
    }
    return new Demand(advertiser, reach, block.column(advertiser).sums(weights));
  }

  /** Asks a market for the demand after the earlier deals, and reads it. */
  public static <R> CompletableFuture<R> ask(
      Market market, List<Threshold> earlier, int advertiser, Aggregation.Step<Demand, R> read) {
    return market.ask(block -> of(block, earlier, advertiser), Demand::merge, read);
  }

  Demand merge(Demand other) {
    return new Demand(advertiser, reach + other.reach, bids.merge(other.bids));
  }
}
