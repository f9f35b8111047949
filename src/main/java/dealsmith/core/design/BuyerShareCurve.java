package dealsmith.core.design;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a proposal earns if negotiation moves the buyer's share: the same deals and minimums, with
 * every price scaled, replayed.
 *
 * @param revenues the revenue at each buyer share, from 0 to 1
 * @param breakEven the share, above the proposed one, at which revenue falls to today's
 */
public record BuyerShareCurve(NavigableMap<Double, Double> revenues, double breakEven)
    implements Serializable {
  private static final int STEPS = 10;

  /** Replays on a coarse grid, then on a finer one where the gain runs out. */
  static Pending<BuyerShareCurve> of(
      Market market, UnitPolicy proposed, Pricing pricing, double today) {
    return market.loop(
        here ->
            revenues(here, proposed, pricing, Lists.plus(grid(0, 1), pricing.buyerShare()))
                .then(
                    coarse -> {
                      double losing = firstLosing(coarse, pricing.buyerShare(), today);
                      double gaining = requireNonNull(coarse.lowerKey(losing));
                      return revenues(
                              here, proposed, pricing, grid(gaining, losing).subList(1, STEPS))
                          .map(
                              fine -> {
                                fine.putAll(coarse);
                                return new BuyerShareCurve(
                                    coarse, crossing(fine, pricing.buyerShare(), today));
                              });
                    }));
  }

  private static List<Double> grid(double from, double to) {
    return IntStream.rangeClosed(0, STEPS).mapToObj(i -> from + (to - from) * i / STEPS).toList();
  }

  private static Pending<NavigableMap<Double, Double>> revenues(
      Market market, UnitPolicy proposed, Pricing pricing, List<Double> shares) {
    return Pending.each(
            shares,
            share -> {
              double scale = (1 - share) / (1 - pricing.buyerShare());
              UnitPolicy repriced =
                  proposed.mapDeals(
                      deal ->
                          new Deal(
                              deal.buyer(),
                              pricing.rounded(deal.price() * scale),
                              deal.minShare()));
              return Sale.of(market, repriced).map(sold -> Map.entry(share, sold.revenue()));
            })
        .map(
            points ->
                points.stream()
                    .collect(
                        Collectors.toMap(
                            Map.Entry::getKey, Map.Entry::getValue, (a, b) -> a, TreeMap::new)));
  }

  /** At a share of 1 the deals are free and the auction has fewer bidders, so nothing is gained. */
  private static double firstLosing(
      NavigableMap<Double, Double> revenues, double proposed, double today) {
    return revenues.tailMap(proposed, false).entrySet().stream()
        .filter(point -> point.getValue() <= today)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(1.0);
  }

  private static double crossing(
      NavigableMap<Double, Double> revenues, double proposed, double today) {
    Map.Entry<Double, Double> after =
        requireNonNull(revenues.floorEntry(firstLosing(revenues, proposed, today)));
    Map.Entry<Double, Double> before = requireNonNull(revenues.lowerEntry(after.getKey()));
    double gain = before.getValue() - today;
    double loss = Math.max(0, today - after.getValue());
    return before.getKey()
        + (gain > 0 ? (after.getKey() - before.getKey()) * gain / (gain + loss) : 0);
  }
}
