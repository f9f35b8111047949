package dealsmith.core.design;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dealsmith.common.Ties;
import dealsmith.core.design.search.DealSearch;
import dealsmith.core.design.search.Terms;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.sale.Account;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.Outcome;
import dealsmith.core.sale.Waterfall;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Designs the mechanisms for one market, each at most once, since some build on others. */
public final class Designer {
  /** How often a search that ends below its baseline is tried with a tenth of the deal cost. */
  private static final int RETRIES = 2;

  /**
   * What the searches need to know.
   *
   * @param minGain the share of the benchmark that a deal has to add
   */
  public record Options(int tiers, double minGain, long seed) implements Serializable {}

  private final Market market;
  private final Options options;
  private final Reserves reserves;
  private final Map<Mechanism, CompletableFuture<Outcome>> designs = new EnumMap<>(Mechanism.class);

  public Designer(Market market, Options options) {
    this.market = market;
    this.options = options;
    this.reserves = new Reserves(market, Auction.withReserve(market.advertisers(), 0, false));
  }

  public Market market() {
    return market;
  }

  public Options options() {
    return options;
  }

  /** The auctions among the top advertisers. */
  public Reserves reserves() {
    return reserves;
  }

  /** A mechanism's deals or reserves, with what they earn on the whole market. */
  public CompletableFuture<Outcome> design(Mechanism mechanism) {
    CompletableFuture<Outcome> design = designs.get(mechanism);
    if (design == null) {
      design = start(mechanism);
      designs.put(mechanism, design);
    }
    return design;
  }

  /** The outcomes of both greedy loops, which every search starts from. */
  public CompletableFuture<List<Outcome>> greedy() {
    return PassScheduler.each(List.of(Mechanism.AAG, Mechanism.MAX_MARGIN), this::design);
  }

  /**
   * Whether the market is small enough for {@link Mechanism#EXACT}, which needs to be asked first.
   */
  public CompletableFuture<Boolean> fitsExact() {
    return market.blocks() > 1 ? completedFuture(false) : market.search(ExactSearch::fits);
  }

  private CompletableFuture<Outcome> start(Mechanism mechanism) {
    return switch (mechanism) {
      case AAG -> GreedyDeals.AUCTION_ADJUSTED.run(market).thenCompose(this::priced);
      case MAX_MARGIN -> GreedyDeals.MAX_MARGIN.run(market).thenCompose(this::priced);
      case REFINED -> greedy().thenCompose(starts -> improved(starts, 1, 0));
      case TIERED ->
          design(Mechanism.REFINED)
              .thenCompose(
                  start ->
                      options.tiers == 1
                          ? completedFuture(start)
                          : improved(List.of(start), options.tiers, 0));
      case EXACT -> market.search(ExactSearch::best).thenCompose(this::priced);
      case NO_RESERVE -> reserves.none();
      case OPTIMAL_RESERVE -> reserves.optimal();
      case PERSONAL_RESERVE -> reserves.personal();
      case TUNED_RESERVE -> reserves.tuned();
    };
  }

  /** Searches the subsample, and keeps the result if on the whole market no start earns more. */
  private CompletableFuture<Outcome> improved(List<Outcome> starts, int tiers, int retry) {
    List<List<Threshold>> plans = starts.stream().map(Outcome::thresholds).toList();
    double minGain = options.minGain / Math.pow(10, retry);
    long seed = options.seed;
    Outcome baseline = starts.stream().reduce(Outcome::orRicher).orElseThrow();
    return market
        .search(block -> new DealSearch(block, Terms.paper(tiers), minGain).best(plans, seed))
        .thenCompose(this::priced)
        .thenCompose(
            found ->
                retry < RETRIES && baseline.earnsMoreThan(found)
                    ? improved(starts, tiers, retry + 1)
                    : completedFuture(found.orRicher(baseline)));
  }

  /** Prices each deal at its buyer's mean value over what it takes from the whole market. */
  private CompletableFuture<Outcome> priced(List<Threshold> thresholds) {
    return Allocation.of(market, thresholds, null)
        .thenApply(
            allocation -> {
              List<Contract> deals = new ArrayList<>();
              for (int place = 0; place < thresholds.size(); place++) {
                Account taken = allocation.deal(place);
                double share =
                    Ties.above(allocation.reach(place), taken.impressions())
                            && thresholds.get(place).level() > PriceLevel.ZERO
                        ? taken.impressions() / allocation.reach(place)
                        : 1;
                deals.add(
                    new Contract(
                        thresholds.get(place).advertiser(),
                        taken.bids() / taken.impressions(),
                        share));
              }
              return new Outcome(Waterfall.of(List.copyOf(deals)), thresholds, allocation);
            });
  }
}
