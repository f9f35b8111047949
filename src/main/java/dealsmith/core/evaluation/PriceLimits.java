package dealsmith.core.evaluation;

import dealsmith.common.Lists;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The room to negotiate one deal's price, with every other term of every offer unchanged.
 *
 * @param walkAway the highest price at which its buyer does as well as by declining the whole offer
 * @param breakEven the lowest at which the publisher does as well as if that buyer declined
 */
public record PriceLimits(@Nullable Double walkAway, @Nullable Double breakEven)
    implements Serializable {
  /** For each ad unit, the limits of each of its deals. */
  public static Pending<List<List<PriceLimits>>> of(Evaluation offers, double step) {
    return Pending.each(offers.units(), unit -> of(unit, offers, step));
  }

  private static Pending<List<PriceLimits>> of(
      Evaluation.Unit unit, Evaluation offers, double step) {
    Ledger signed = unit.signed();
    List<double[]> leads = new ArrayList<>();
    for (Purchase deal : signed.purchases()) {
      Evaluation.Standing whole = offers.of(unit.scenario().roster().buyer(deal.buyer()));
      leads.add(
          new double[] {
            whole.lead() / unit.money(1),
            (offers.revenue() - whole.revenueIfDeclines()) / unit.money(1)
          });
    }
    List<Integer> places = Lists.numbers(leads.size());
    return unit.scenario()
        .market()
        .loop(
            here -> Pending.each(places, place -> of(here, signed, place, leads.get(place), step)));
  }

  /** Each side's lead over declining is what the price can use up. */
  private static Pending<PriceLimits> of(
      Market market, Ledger signed, int place, double[] leads, double step) {
    Purchase deal = signed.purchases().get(place);
    int buyer = deal.buyer();
    Function<Double, Pending<Ledger>> repriced =
        price -> Sale.after(signed.purchases(), market, signed.policy().repriced(place, price));
    double volume = deal.impressions() > 0 ? deal.impressions() : 1;
    ZeroFinder.Point buyers = new ZeroFinder.Point(deal.deal().price(), leads[0]);
    ZeroFinder.Point ours = new ZeroFinder.Point(deal.deal().price(), leads[1]);
    return ZeroFinder.find(
            buyers,
            -volume,
            step,
            price ->
                repriced
                    .apply(price)
                    .map(then -> leads[0] + then.surplus(buyer) - signed.surplus(buyer)))
        .and(
            ZeroFinder.find(
                ours,
                volume,
                step,
                price ->
                    repriced
                        .apply(price)
                        .map(then -> leads[1] + then.revenue() - signed.revenue())),
            (highest, lowest) -> new PriceLimits(highest.orElse(null), lowest.orElse(null)));
  }
}
