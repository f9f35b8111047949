package dealsmith.core.design.offer;

import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Takings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The room to negotiate one line's price, with every other term of every offer unchanged.
 *
 * @param walkAway the highest price at which its buyer does as well as by declining the whole offer
 * @param breakEven the lowest at which the publisher does as well as if that buyer declined
 */
public record PriceLimits(@Nullable Double walkAway, @Nullable Double breakEven)
    implements Serializable {
  /** For each ad unit, the limits of each of its lines. */
  public static Pending<List<List<PriceLimits>>> of(Standings offers, double step) {
    return Pending.each(offers.units(), unit -> of(unit, offers, step));
  }

  private static Pending<List<PriceLimits>> of(Standings.Unit unit, Standings offers, double step) {
    Takings signed = unit.cases().signed();
    List<double[]> leads = new ArrayList<>();
    for (Purchase line : signed.purchases()) {
      Standings.Standing whole = offers.of(unit.listing().roster().buyer(line.advertiser()));
      leads.add(
          new double[] {
            whole.lead() / unit.money(1),
            (offers.revenue() - whole.revenueIfDeclines()) / unit.money(1)
          });
    }
    List<Integer> places = IntStream.range(0, leads.size()).boxed().toList();
    return unit.listing()
        .market()
        .loop(
            here -> Pending.each(places, place -> of(here, signed, place, leads.get(place), step)));
  }

  /** Each side's lead over declining is what the price can use up. */
  private static Pending<PriceLimits> of(
      Market market, Takings signed, int place, double[] leads, double step) {
    Purchase line = signed.purchases().get(place);
    int buyer = line.advertiser();
    double volume = line.impressions() > 0 ? line.impressions() : 1;
    Crossing.Point buyers = new Crossing.Point(line.deal().price(), leads[0]);
    Crossing.Point ours = new Crossing.Point(line.deal().price(), leads[1]);
    return Crossing.find(
            buyers,
            -volume,
            step,
            price ->
                signed
                    .repriced(market, place, price)
                    .map(then -> leads[0] + then.surplus(buyer) - signed.surplus(buyer)))
        .and(
            Crossing.find(
                ours,
                volume,
                step,
                price ->
                    signed
                        .repriced(market, place, price)
                        .map(then -> leads[1] + then.revenue() - signed.revenue())),
            (highest, lowest) -> new PriceLimits(highest.orElse(null), lowest.orElse(null)));
  }
}
