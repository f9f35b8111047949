package dealsmith.core.sale;

import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import java.io.Serializable;
import java.util.List;

/**
 * What reaches a deal, as its advertiser values it.
 *
 * @param reach the weight of all impressions on offer, those worth 0 included
 */
public record Demand(int advertiser, double reach, BidHistogram bids) implements Serializable {

  /** Asks a market for the demand after the earlier deals, and reads it. */
  public static <R> Pending<R> ask(
      Market market, List<Threshold> earlier, int advertiser, Aggregation.Step<Demand, R> read) {
    return market.ask(
        block -> Inventory.after(block, earlier).demand(advertiser), Demand::merge, read);
  }

  Demand merge(Demand other) {
    return new Demand(advertiser, reach + other.reach, bids.merge(other.bids));
  }
}
