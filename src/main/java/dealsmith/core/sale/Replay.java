package dealsmith.core.sale;

import dealsmith.common.Lists;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Runs a scheme over a market, with each buyer responding to what reaches it. */
public final class Replay {
  private Replay() {}

  /** Takes a pass per deal, since each sees what the earlier ones left, and one to book it all. */
  public static CompletableFuture<Outcome> of(Market market, Waterfall waterfall) {
    return market.loop(here -> after(here, waterfall, List.of()));
  }

  private static CompletableFuture<Outcome> after(
      Market market, Waterfall waterfall, List<Threshold> thresholds) {
    if (thresholds.size() == waterfall.deals().size()) {
      return Allocation.of(market, thresholds, waterfall.auction())
          .thenApply(allocation -> new Outcome(waterfall, thresholds, allocation));
    }
    Contract deal = waterfall.deals().get(thresholds.size());
    double valuePerBid = waterfall.valuePerBid();
    return Demand.ask(
            market, thresholds, deal.advertiser(), demand -> deal.response(demand, valuePerBid))
        .thenCompose(threshold -> after(market, waterfall, Lists.plus(thresholds, threshold)));
  }
}
