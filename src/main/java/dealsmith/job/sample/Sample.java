package dealsmith.job.sample;

import dealsmith.core.market.Roster;
import dealsmith.core.pass.Fold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.pass.Pending;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The sampled auctions of some ad units, cached as blocks.
 *
 * <p>Every auction has a position in [0, 1), from the hash of its id, and every market is a range
 * of positions. The design sample is [0, rate), and held-out auctions come next. Where too few
 * auctions lie outside the sample, the start of the sample is split in halves instead. Blocks are
 * narrower ranges.
 */
public final class Sample implements AutoCloseable {
  /** Few enough that a block's weights stay in the processor's cache while it is summed. */
  private static final double BLOCK_ROWS = 250_000;

  private static final double MAX_HELD_OUT = 250_000;

  /** Fewer auctions outside the sample than this share of it are too few to score on. */
  private static final double LEAST_OUTSIDE = 0.1;

  private final SparkPass pass;
  private final PassScheduler scheduler;
  private final List<SampledUnit> units = new ArrayList<>();

  /**
   * One ad unit's markets, as numbers into the pass. If there are two held-out markets, they are
   * the halves of the sample.
   */
  private record Layout(
      UnitEstimate unit, Roster roster, double rate, int design, List<Integer> heldOut) {}

  /**
   * The buyers that the blocks know by name.
   *
   * @param top for each ad unit, the buyers that can hold a deal there
   * @param bidding those top buyers that have a bid above 0 in the log
   * @param guests the buyers whose wins are counted on every ad unit
   * @param everyBid whether to keep all other bids too, not just those that can set a second price
   */
  record NamedBuyers(
      Map<String, List<String>> top,
      Map<String, List<String>> bidding,
      Set<String> guests,
      boolean everyBid) {}

  /**
   * How much to sample.
   *
   * @param rate the share of an ad unit's auctions to design on
   * @param searchAuctions the number of those that searches see
   */
  record Sizes(ToDoubleFunction<UnitEstimate> rate, int searchAuctions) {}

  private Sample(SparkPass pass) {
    this.pass = pass;
    scheduler = new PassScheduler(pass);
  }

  static Sample draw(
      Scan scan,
      SaleRules rules,
      Sizes sizes,
      boolean heldOut,
      List<UnitEstimate> chosen,
      NamedBuyers named) {
    List<SparkPass.Range> ranges = new ArrayList<>();
    List<Layout> layouts = new ArrayList<>();
    for (UnitEstimate unit : chosen) {
      Roster roster = Roster.of(named.top.getOrDefault(unit.name(), List.of()), named.guests);
      // The estimates of one arm are scaled up to all traffic, and its rows are not.
      double auctions = unit.auctions() * scan.share;
      double rows = (double) unit.totals().rows() * scan.share;
      Function<double[], Integer> add =
          bounds -> {
            ranges.add(new SparkPass.Range(unit.name(), roster, named.everyBid, bounds, rows));
            return ranges.size() - 1;
          };
      double rate = sizes.rate.applyAsDouble(unit);
      double widest = MAX_HELD_OUT / auctions;
      double searched = sizes.searchAuctions / auctions;
      int design = add.apply(bounds(rows, 0, searched, rate));
      List<Integer> held = new ArrayList<>();
      if (heldOut && 1 - rate >= LEAST_OUTSIDE * Math.min(rate, widest)) {
        held.add(
            add.apply(bounds(rows, rate, searched, Math.min(1, rate + Math.min(rate, widest)))));
      } else if (heldOut) {
        double half = Math.min(rate / 2, widest);
        held.add(add.apply(bounds(rows, 0, searched, half)));
        held.add(add.apply(bounds(rows, half, searched, 2 * half)));
      }
      layouts.add(new Layout(unit, roster, rate, design, held));
    }
    double end = ranges.stream().mapToDouble(SparkPass.Range::end).max().orElse(0);
    Set<String> names = chosen.stream().map(UnitEstimate::name).collect(Collectors.toSet());
    Sample sample =
        new Sample(scan.covering(end, names, full -> new SparkPass(full, rules, ranges)));
    for (Layout layout : layouts) {
      List<String> present = named.bidding.getOrDefault(layout.unit.name(), List.of());
      sample.units.add(
          new SampledUnit(
              layout.unit.name(),
              Math.max(1, layout.unit.totals().members().size()),
              layout.roster,
              layout.roster.top().stream().filter(name -> !present.contains(name)).toList(),
              layout.rate * scan.share,
              sample.market(layout.design),
              sample.folds(layout.heldOut)));
    }
    return sample;
  }

  /**
   * The bounds of the blocks from one position to another: first the block that searches run on,
   * and then blocks of equal width.
   */
  private static double[] bounds(double rows, double from, double subsample, double to) {
    double start = Math.min(to, from + subsample);
    int blocks = (int) Math.ceil((to - start) * rows / BLOCK_ROWS);
    DoubleStream inner =
        IntStream.range(0, blocks).mapToDouble(i -> start + (to - start) * i / blocks);
    return DoubleStream.concat(DoubleStream.of(from, to), inner).distinct().sorted().toArray();
  }

  private Market market(int id) {
    return new Market(scheduler, id, pass.range(id).roster().size(), pass.range(id).blocks());
  }

  /**
   * Each half of a sample is scored with deals designed on the other half. Deals priced on the
   * richer half alone would promise too much on the poorer half.
   */
  private List<Fold> folds(List<Integer> held) {
    return held.stream()
        .map(
            test ->
                new Fold(
                    market(test),
                    held.stream().filter(other -> !other.equals(test)).findAny().map(this::market)))
        .toList();
  }

  /** The ad units, by today's revenue, largest first. */
  public List<SampledUnit> units() {
    return units;
  }

  /** Runs one loop per item, all in the same Spark jobs, which carry the given label. */
  public <A, T> List<T> run(String label, List<A> items, Function<A, Pending<T>> loop) {
    return run(label, Pending.each(items, loop));
  }

  /** Runs Spark jobs with the given label until a result is there. */
  public <T> T run(String label, Pending<T> result) {
    pass.label(label);
    return scheduler.await(result);
  }

  @Override
  public void close() {
    pass.close();
  }
}
