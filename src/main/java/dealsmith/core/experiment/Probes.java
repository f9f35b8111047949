package dealsmith.core.experiment;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Designs the arms that measure shading, and forecasts what they cost and how long they need. Each
 * has one floor per ad unit, but for buyers with a {@link SteadyBid}. Three floors would only
 * bracket such a buyer widely, so it gets its own on each ad unit, which together test many
 * shadings.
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

  /** A steady buyer's own floors test shadings up to this one, on at most so many ad units. */
  private static final double HIGHEST_TESTED = 0.6;

  private static final int OWN_FLOOR_UNITS = 8;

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

  /**
   * What the probes need to know of one ad unit.
   *
   * @param open the floor in each probe, or 0
   * @param steady by buyer's number, the typical bids of the buyers that can have their own floors
   */
  private record Sketch(double[] open, Map<Integer, Double> steady) implements Serializable {}

  /**
   * The probes for some ad units, largest first, which together take about the given share of the
   * traffic.
   *
   * @param perBuyer whether a buyer may have its own floors
   */
  public static Pending<List<Trial.Arm>> design(
      List<Unit> units, double share, PriceStep step, boolean perBuyer) {
    // Servers take whole weights, which add up to 100.
    double each = Math.max(1, Math.floor(100 * share / QUANTILES.length + 1e-9)) / 100;
    return Pending.each(units, unit -> unit.market.search(block -> sketch(block, step, perBuyer)))
        .map(
            sketches ->
                Lists.numbers(QUANTILES.length).stream()
                    .map(
                        probe ->
                            new Trial.Arm(
                                "probe-" + (probe + 1), each, floors(probe, units, sketches, step)))
                    .toList());
  }

  /** One probe's floors, by ad unit. */
  private static Map<String, Policy.Floors> floors(
      int probe, List<Unit> units, List<Sketch> sketches, PriceStep step) {
    Map<String, List<Integer>> steadyOn = new HashMap<>();
    for (int u : Lists.numbers(units.size())) {
      for (int buyer : sketches.get(u).steady.keySet()) {
        steadyOn
            .computeIfAbsent(units.get(u).roster.buyer(buyer), name -> new ArrayList<>())
            .add(u);
      }
    }
    Map<String, Policy.Floors> byAdUnit = new TreeMap<>();
    for (int u : Lists.numbers(units.size())) {
      Map<String, Double> own = new TreeMap<>();
      sketches
          .get(u)
          .steady
          .forEach(
              (buyer, bid) -> {
                String name = units.get(u).roster.buyer(buyer);
                List<Integer> places = requireNonNull(steadyOn.get(name));
                int used = Math.min(OWN_FLOOR_UNITS, places.size());
                int place = places.indexOf(u);
                double shading =
                    HIGHEST_TESTED * (probe * used + place + 1) / (QUANTILES.length * used + 1);
                if (place < used) {
                  own.put(name, step.moved(bid / (1 - shading), 0));
                }
              });
      if (sketches.get(u).open[probe] > 0) {
        byAdUnit.put(units.get(u).name, new Policy.Floors(own, sketches.get(u).open[probe]));
      }
    }
    return byAdUnit;
  }

  /**
   * The open floors lie at the quantiles, or at lower ones until they are cheap enough. A steady
   * buyer that does not answer its own floors loses every bid, and such buyers may use up half of
   * the loss allowed.
   */
  private static Sketch sketch(AuctionBlock block, PriceStep step, boolean perBuyer) {
    Auction rest = Auction.today(block.buyers(), Bidders.firstPrice(0));
    double[] prices = prices(block, rest);
    double today = Arrays.stream(prices).sum();
    Map<Integer, Double> steady = new TreeMap<>();
    for (int buyer = 0; perBuyer && buyer < block.buyers(); buyer++) {
      Optional<SteadyBid> bid = SteadyBid.in(block.column(buyer));
      Auction without = rest.with(buyer, Auction.OUT);
      if (bid.isPresent() && Sale.of(block, without).revenue() >= (1 - MOST_LOSS / 2) * today) {
        steady.put(buyer, bid.get().typical());
        rest = without;
      }
    }
    double[] left = steady.isEmpty() ? prices : prices(block, rest);
    for (int percent = 100; percent > 0 && prices.length >= LEAST_SALES; percent -= 5) {
      double top = prices.length * percent / 100.0;
      double[] floors =
          Arrays.stream(QUANTILES)
              .map(quantile -> step.moved(prices[(int) (quantile * top)], 0))
              .toArray();
      double lost =
          Arrays.stream(floors)
              .map(floor -> today - Arrays.stream(left).filter(price -> price >= floor).sum())
              .sum();
      if (lost <= MOST_LOSS * QUANTILES.length * today) {
        return new Sketch(floors, steady);
      }
    }
    return new Sketch(new double[QUANTILES.length], Map.of());
  }

  /** What the impressions that sell fetch, in rising order. */
  private static double[] prices(AuctionBlock block, Auction auction) {
    return IntStream.range(0, block.auctions())
        .mapToDouble(i -> auction.price(block, i))
        .filter(price -> price > 0)
        .sorted()
        .toArray();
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
