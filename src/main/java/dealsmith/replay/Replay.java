package dealsmith.replay;

import dealsmith.market.Cut;
import dealsmith.market.Lists;
import dealsmith.market.Market;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Runs a scheme over a market, with each buyer responding to what reaches it. */
public final class Replay {
  private Replay() {}

  /** Takes a pass per deal, since each sees what the earlier ones left, and one to book it all. */
  public static CompletableFuture<Outcome> of(Market market, Scheme scheme) {
    return market.loop(here -> after(here, scheme, List.of()));
  }

  private static CompletableFuture<Outcome> after(Market market, Scheme scheme, List<Cut> cuts) {
    if (cuts.size() == scheme.deals().size()) {
      return Ledger.of(market, cuts, scheme.auction())
          .thenApply(ledger -> new Outcome(scheme, cuts, ledger));
    }
    Contract deal = scheme.deals().get(cuts.size());
    double valuePerBid = scheme.valuePerBid();
    return Demand.ask(market, cuts, deal.advertiser(), demand -> deal.response(demand, valuePerBid))
        .thenCompose(cut -> after(market, scheme, Lists.plus(cuts, cut)));
  }
}
