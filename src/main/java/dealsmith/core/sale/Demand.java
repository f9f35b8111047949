package dealsmith.core.sale;

import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import java.io.Serializable;
import java.util.List;

/**
 * What reaches a deal, as its buyer values it.
 *
 * @param reach the weight of all impressions on offer, those worth 0 included
 */
public record Demand(int buyer, double reach, BidHistogram bids) implements Serializable {

  /** Asks a market for the demand after the earlier deals, and reads it. */
  public static <R> Pending<R> ask(
      Market market, List<Threshold> earlier, int buyer, Aggregation.Step<Demand, R> read) {
    return market.ask(block -> Inventory.after(block, earlier).demand(buyer), Demand::merge, read);
  }

  Demand merge(Demand other) {
    return new Demand(buyer, reach + other.reach, bids.merge(other.bids));
  }
}
