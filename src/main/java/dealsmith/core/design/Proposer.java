package dealsmith.core.design;

import dealsmith.common.Lists;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Pricer;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Sale;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Designs deals that every buyer is taken to sign, for each ad unit alone, against the auction
 * among everyone. An ad unit on which no deals beat today's auction keeps that auction.
 */
public record Proposer(Terms terms, Mechanisms mechanisms) implements Designer {
  /** The highest shading, in points, at which a break-even point is looked for. */
  private static final int MOST_SHADING = 95;

  /** A threshold from the search, to be priced on what really reaches it. */
  private record Unpriced(Threshold threshold, Pricing pricing, Bidders bidders) implements Pricer {
    @Override
    public int buyer() {
      return threshold.buyer();
    }

    @Override
    public @Nullable Deal terms(Demand demand, List<Purchase> earlier) {
      return pricing.price(
          demand, bidders, threshold.level(), pricing.ceiling(Purchase.deals(earlier)));
    }
  }

  @Override
  public Pending<Design> design(List<Scenario> start) {
    return Pending.each(start, unit -> propose(unit, unit.market()).map(unit::with))
        .then(Evaluation::of)
        .map(found -> new Design(found, (unit, other) -> propose(start.get(unit), other), null));
  }

  private Pending<UnitPolicy> propose(Scenario unit, Market market) {
    DealSearch.Rules rules = rules(unit);
    Auction today = unit.today();
    long seed = terms.search().seed();
    return starts(market)
        .then(starts -> market.search(block -> new DealSearch(block, rules).best(starts, seed)))
        .then(
            thresholds ->
                Sale.purchases(
                    market,
                    thresholds.stream()
                        .map(each -> new Unpriced(each, rules.pricing(), today.bidders()))
                        .toList(),
                    today.bidders()))
        .then(bought -> Sale.after(bought, market, new UnitPolicy(Purchase.deals(bought), today)))
        .and(Sale.of(market, UnitPolicy.of(today)), (deals, none) -> none.orRicher(deals).policy());
  }

  private DealSearch.Rules rules(Scenario unit) {
    return new DealSearch.Rules(
        terms.pricing(),
        unit.roster().top().stream()
            .mapToInt(buyer -> terms.buyers().excluded().contains(buyer) ? 0 : terms.tiers())
            .toArray(),
        unit.today(),
        terms.search().minGain());
  }

  /**
   * Both greedy lists, and the empty one. A deal takes a rival out of the auction, so deals that
   * lose one by one can gain together, and the reverse.
   */
  private Pending<List<List<Threshold>>> starts(Market market) {
    return mechanisms
        .greedy(market)
        .map(
            greedy ->
                Lists.plus(
                    greedy.stream().map(each -> Purchase.thresholds(each.purchases())).toList(),
                    List.of()));
  }

  @Override
  public Pending<BreakEven> breakEven(Evaluation.Unit designed) {
    Scenario unit = designed.scenario();
    Pricing pricing = terms.pricing();
    DealSearch.Rules rules = rules(unit);
    Auction today = unit.today();
    if (!unit.policy().deals().isEmpty()) {
      return pricing.minimums()
          ? BuyerShareCurve.of(unit.market(), unit.policy(), pricing, designed.today().revenue())
              .map(curve -> new BreakEven(curve, curve.breakEven(), null))
          : Pending.of(BreakEven.NONE);
    } else if (today.bidders().atFirstPrice()) {
      double shading = 1 - 1 / today.bidders().mostValue(1);
      return firstThatPays(
              unit.market(),
              Math.floor(100 * shading + 1e-6),
              MOST_SHADING,
              part -> rules.with(pricing, today.under(Bidders.firstPrice(part))))
          .map(found -> new BreakEven(null, null, found.orElse(null)));
    }
    return pricing.minimums()
        ? firstThatPays(
                unit.market(),
                Math.ceil(100 * pricing.buyerShare() - 1e-6),
                0,
                part -> rules.with(pricing.withBuyerShare(part), today))
            .map(found -> new BreakEven(null, found.orElse(null), null))
        : Pending.of(BreakEven.NONE);
  }

  /**
   * The first fraction, in whole points, at which the search finds deals that pay. It bisects on
   * the subsample, between a percentage that does not pay and the furthest one to try.
   */
  private Pending<Optional<Double>> firstThatPays(
      Market market, double from, double to, Aggregation.Step<Double, DealSearch.Rules> rulesAt) {
    return starts(market)
        .then(
            starts ->
                market.search(
                    block -> {
                      DoublePredicate pays =
                          percent ->
                              new DealSearch(block, rulesAt.apply(percent / 100)).findsGain(starts);
                      if (from == to || !pays.test(to)) {
                        return Double.NaN;
                      }
                      double failing = from;
                      double paying = to;
                      while (Math.abs(paying - failing) > 1) {
                        double middle = Math.floor((paying + failing) / 2);
                        if (pays.test(middle)) {
                          paying = middle;
                        } else {
                          failing = middle;
                        }
                      }
                      return paying / 100;
                    }))
        .map(found -> Optional.of(found).filter(Double::isFinite));
  }
}
