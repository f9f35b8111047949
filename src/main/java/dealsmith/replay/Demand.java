package dealsmith.replay;

import dealsmith.market.Block;
import dealsmith.market.Cut;
import dealsmith.market.LevelSums;
import dealsmith.market.Market;
import dealsmith.market.Question;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What reaches a deal, as its advertiser values it.
 *
 * @param reach the weight of all impressions on offer, those worth 0 included
 */
public record Demand(int advertiser, double reach, LevelSums bids) implements Serializable {
  /** The demand on what is left of a block after the earlier deals. */
  public static Demand of(Block block, List<Cut> earlier, int advertiser) {
    double[] weights = block.remaining(earlier);
    double reach = 0;
    for (double weight : weights) {
      reach += weight;
    }
    return new Demand(advertiser, reach, block.column(advertiser).sums(weights));
  }

  /** Asks a market for the demand after the earlier deals, and reads it. */
  public static <R> CompletableFuture<R> ask(
      Market market, List<Cut> earlier, int advertiser, Question.Step<Demand, R> read) {
    return market.ask(block -> of(block, earlier, advertiser), Demand::merge, read);
  }

  Demand merge(Demand other) {
    return new Demand(advertiser, reach + other.reach, bids.merge(other.bids));
  }
}
