package dealsmith.core.experiment;

import static java.util.Objects.requireNonNull;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Policy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Designs the arms that measure shading, and forecasts what they cost and how long they need. Each
 * has one floor per ad unit for all buyers, which any ad server can load.
 */
public final class Probes {
  /**
   * Where the floors lie among an ad unit's winning bids. Higher ones cost more and tell no more.
   */
  private static final double[] QUANTILES = {0.2, 0.4, 0.6};

  /**
   * The most that the probes may lose of their own traffic's revenue, if no buyer answers them. On
   * 15% of the traffic, that is 2.7% of all revenue.
   */
  private static final double MOST_LOSS = 0.18;

  private static final int LEAST_SALES = 20;

  /** A forecast is made on a sample, so it asks for this much more traffic than it works out. */
  private static final double SPARE = 1.2;

  private Probes() {}

  /**
   * One ad unit under today's auction.
   *
   * @param rate the share of the log's auctions that the market holds
   * @param likely how the buyers are expected to answer floors, or null if that is not yet measured
   */
  public record Unit(
      String name, Roster roster, Market market, double rate, @Nullable Bidders likely) {}

  /**
   * What a trial's probes would do on traffic like a log's.
   *
   * @param cost the share of all revenue that they lose if no buyer answers them
   * @param likelyCost the same if buyers answer as expected
   * @param trafficNeeded to measure the buyers, as a multiple of the log's; infinite if the floors
   *     are near hardly any bids
   * @param auctions those of the log
   */
  public record Forecast(double cost, double likelyCost, double trafficNeeded, double auctions) {}

  /** The probes for some ad units, which together take about the given share of the traffic. */
  public static Pending<List<Trial.Arm>> design(List<Unit> units, double share, PriceStep step) {
    // Servers take whole weights, which add up to 100.
    double each = Math.max(1, Math.floor(100 * share / QUANTILES.length + 1e-9)) / 100;
    return Pending.each(units, unit -> unit.market.search(block -> floors(block, step)))
        .map(
            floors ->
                IntStream.range(0, QUANTILES.length)
                    .mapToObj(
                        probe -> {
                          Map<String, Policy.Floors> byAdUnit = new TreeMap<>();
                          for (int unit = 0; unit < units.size(); unit++) {
                            if (floors.get(unit)[probe] > 0) {
                              byAdUnit.put(
                                  units.get(unit).name, Policy.Floors.of(floors.get(unit)[probe]));
                            }
                          }
                          return new Trial.Arm("probe-" + (probe + 1), each, byAdUnit);
                        })
                    .toList());
  }

  /**
   * An ad unit's floor in each probe: at the quantiles, or at lower ones until they are cheap
   * enough.
   */
  private static double[] floors(AuctionBlock block, PriceStep step) {
    Auction today = Auction.today(block.buyers(), Bidders.firstPrice(0));
    double[] prices =
        IntStream.range(0, block.auctions())
            .mapToDouble(i -> today.price(block, i))
            .filter(price -> price > 0)
            .sorted()
            .toArray();
    double allowed = MOST_LOSS * QUANTILES.length * Arrays.stream(prices).sum();
    for (int percent = 100; percent > 0 && prices.length >= LEAST_SALES; percent -= 5) {
      double top = prices.length * percent / 100.0;
      double[] floors =
          Arrays.stream(QUANTILES)
              .map(quantile -> step.moved(prices[(int) (quantile * top)], 0))
              .toArray();
      double lost =
          Arrays.stream(floors)
              .map(floor -> Arrays.stream(prices).filter(price -> price < floor).sum())
              .sum();
      if (lost <= allowed) {
        return floors;
      }
    }
    return new double[QUANTILES.length];
  }

  /** The forecast for a trial's probes on some ad units. */
  public static Pending<Forecast> forecast(List<Unit> units, Trial trial) {
    return Pending.each(units, unit -> sums(unit, trial))
        .map(
            each -> {
              Sums all = each.stream().reduce(new Sums(0, 0, 0, 0, Map.of()), Sums::plus);
              double today = Math.max(Double.MIN_NORMAL, all.today);
              return new Forecast(
                  all.lost / today,
                  all.likelyLost / today,
                  SPARE * Evidence.needed(all.evidence.values()) / trial.control().share(),
                  all.auctions);
            });
  }

  /** The evidence is that of an experiment in which these auctions were the control. */
  private record Sums(
      double auctions, double today, double lost, double likelyLost, Map<String, Evidence> evidence)
      implements Serializable {

    Sums plus(Sums other) {
      Map<String, Evidence> both = new HashMap<>(evidence);
      other.evidence.forEach((buyer, more) -> both.merge(buyer, more, Evidence::plus));
      return new Sums(
          auctions + other.auctions,
          today + other.today,
          lost + other.lost,
          likelyLost + other.likelyLost,
          both);
    }
  }

  private static Pending<Sums> sums(Unit unit, Trial trial) {
    String name = unit.name;
    Roster roster = unit.roster;
    double scale = 1 / unit.rate;
    double controlShare = trial.control().share();
    Bidders likely = unit.likely == null ? Bidders.firstPrice(Evidence.TYPICAL) : unit.likely;
    // Only this ad unit's floors travel with the question.
    List<Trial.Arm> probes =
        trial.arms().stream()
            .filter(arm -> arm.isProbe() && arm.floors().containsKey(name))
            .map(
                arm ->
                    new Trial.Arm(
                        arm.name(),
                        arm.share(),
                        Map.of(name, requireNonNull(arm.floors().get(name)))))
            .toList();
    return unit.market.ask(
        block -> {
          Ledger today = Sale.of(block, Auction.today(roster.size(), likely));
          ToDoubleFunction<Bidders> lost =
              bidders ->
                  probes.stream()
                      .mapToDouble(
                          arm ->
                              arm.share()
                                  * (today.revenue()
                                      - Sale.of(block, arm.auction(name, roster, bidders))
                                          .revenue()))
                      .sum();
          Answers answers = new Answers();
          answers.predictFrom(name, roster, block, probes, controlShare);
          Map<String, Evidence> evidence = new HashMap<>();
          for (int buyer = 0; buyer < roster.size(); buyer++) {
            evidence.put(
                roster.buyer(buyer),
                Evidence.of(answers.of(roster.buyer(buyer)), today.auctionPayment(buyer))
                    .times(scale));
          }
          return new Sums(
              scale * block.auctions(),
              scale * today.revenue(),
              scale * lost.applyAsDouble(Bidders.firstPrice(0)),
              scale * lost.applyAsDouble(likely),
              evidence);
        },
        Sums::plus,
        all -> all);
  }
}
