package dealsmith.job.sample;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.LogChecks;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import dealsmith.job.settings.Settings;
import dealsmith.result.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.jspecify.annotations.Nullable;

/** One read of a log, cached: the totals, and every row below {@link #cutoff}. */
final class Scan implements AutoCloseable {
  /** With the default sample, this is enough where a top ad unit has 4% of the rows. */
  private static final long BUDGET_ROWS_PER_AUCTION = 120;

  /** The budget of rows grows with {@code sample.min-auctions} up to here. */
  static final int BUDGETED_AUCTIONS = 50_000;

  private static final double ASSURED_BUDGET = 0.5;

  final BidLog log;
  final RowCounts tally;
  final PriceProbe prices = new PriceProbe();

  /** The damaged files that were left out. */
  final List<RowCounts.Damage> skipped = new ArrayList<>();

  /** The {@link Marks} that any row has. */
  final int marks;

  /** Whether any row names an arm. */
  final boolean arms;

  final Moments moments;

  /** The share of the log's traffic that the ad units have: less than 1 for one arm. */
  final double share;

  /** Whether the sums of sales are over every row of their ad unit. */
  final boolean countsEveryRow;

  /** The share of the auctions whose rows disagree on their segment. */
  final double torn;

  private final boolean deals;
  private final double cutoff;

  /** A position that the cutoff hardly ever falls below, however the log is dealt out to tasks. */
  private final double assured;

  private final JavaRDD<?> cached;
  private final JavaRDD<List<ScanTask.Unit>> parts;
  private final @Nullable Division division;

  Scan(BidLog log, ScanTask.Retention retention) {
    this(log, retention, log.read(bids -> new ScanTask(bids, retention)));
  }

  /** The scan that some tasks' batches make up. */
  Scan(BidLog log, ScanTask.Retention retention, JavaRDD<JavaSerialized<ScanTask.Batch>> batches) {
    this.log = log;
    List<ScanTask.Overview> ends =
        SparkJobs.cache(
            "Read " + log.name(),
            batches,
            batches.map(batch -> new JavaSerialized<>(batch.content().overview())));
    cached = batches;
    parts = batches.map(batch -> batch.content().units());
    tally = ends.stream().map(ScanTask.Overview::tally).reduce(new RowCounts(), RowCounts::merge);
    ends.forEach(end -> prices.addAll(end.prices()));
    moments = Moments.of(ends.stream().map(ScanTask.Overview::moments).toList(), tally.bids());
    marks = ends.stream().mapToInt(ScanTask.Overview::marks).reduce(0, (a, b) -> a | b);
    deals = ends.stream().anyMatch(ScanTask.Overview::deals);
    arms = ends.stream().anyMatch(ScanTask.Overview::arms);
    cutoff = ends.stream().mapToDouble(ScanTask.Overview::cutoff).min().orElse(1);
    assured =
        Math.min(
            cutoff,
            Math.max(
                retention.least(),
                ASSURED_BUDGET * (double) retention.budget() / (double) Math.max(1, tally.bids())));
    share = 1;
    countsEveryRow = true;
    torn = 0;
    division = null;
  }

  /** The same scan with its ad units divided, in a cache of its own. This does not read the log. */
  Scan(Scan whole, Division division) {
    log = whole.log;
    tally = whole.tally;
    moments = whole.moments;
    marks = whole.marks;
    deals = whole.deals;
    arms = whole.arms;
    prices.addAll(whole.prices);
    skipped.addAll(whole.skipped);
    this.division = division;
    share = division.share();
    assured = whole.assured;
    cutoff = whole.assured;
    JavaRDD<JavaSerialized<Division.Parts>> divided = division.of(whole, cutoff);
    Division.Outcome outcome =
        SparkJobs.cache(
                "Divide the ad units",
                divided,
                divided.map(part -> new JavaSerialized<>(part.content().outcome())))
            .stream()
            .reduce(Division.Outcome.NONE, Division.Outcome::plus);
    cached = divided;
    parts = divided.map(part -> part.content().units());
    countsEveryRow = !outcome.incomplete();
    torn = (double) outcome.torn() / (double) Math.max(1, outcome.auctions());
  }

  /** The position below which a sample needs no second read. */
  double assured() {
    return assured;
  }

  /**
   * Reads a log, or refuses it if a file is damaged and may not be skipped. A skipped file's rows
   * must not count, so skipping costs another read.
   */
  static Scan ofSoundFiles(BidLog log, Settings settings) {
    Settings.Sampling sampling = settings.sampling();
    int copies = sampling.heldOut() ? 2 : 1;
    ScanTask.Retention retention =
        new ScanTask.Retention(
            Math.min(1, copies * sampling.rate()),
            Math.max(
                (long) (3 * Ranking.ROWS),
                copies
                    * BUDGET_ROWS_PER_AUCTION
                    * Math.min(BUDGETED_AUCTIONS, sampling.minAuctions())),
            Set.of());
    List<RowCounts.Damage> skipped = new ArrayList<>();
    Scan scan = log instanceof KeptDays days ? days.scan(retention) : new Scan(log, retention);
    while (scan.tally.refusal().isPresent() || !scan.tally.damaged().isEmpty()) {
      scan.close();
      LogChecks.requireReadable(scan.tally, settings.input());
      skipped.addAll(scan.tally.damaged());
      Set<String> files = skipped.stream().map(RowCounts.Damage::file).collect(Collectors.toSet());
      scan = new Scan(log.without(files), retention);
    }
    scan.skipped.addAll(skipped);
    return scan;
  }

  boolean tellsPayments() {
    return Marks.any(marks, Marks.PAID);
  }

  /** Whether the log says anything of winners, payments or deals. */
  boolean tellsSales() {
    return deals || Marks.any(marks, Marks.WON | Marks.PAID | Marks.COMMITTED);
  }

  /** What a function makes of each task's parts of each ad unit. */
  <T> JavaRDD<T> units(FlatMapFunction<ScanTask.Unit, T> function) {
    return parts.flatMap(List::iterator).flatMap(function);
  }

  /** What a function makes of all the parts that a task has. */
  <T> JavaRDD<T> tasks(FlatMapFunction<List<ScanTask.Unit>, T> function) {
    return parts.flatMap(function);
  }

  /**
   * Does some work on a scan that holds the given ad units' rows below a position. That is this
   * scan, unless its budget fell short, in which case the log is read again for just those rows.
   */
  <T> T covering(double position, Set<String> adUnits, Function<Scan, T> work) {
    if (position <= cutoff) {
      return work.apply(this);
    }
    Map<String, Segment> segments = division == null ? Map.of() : division.names().byName();
    Set<String> logged =
        adUnits.stream()
            .map(name -> segments.containsKey(name) ? segments.get(name).adUnit() : name)
            .collect(Collectors.toSet());
    try (Scan again = new Scan(log, new ScanTask.Retention(position, 0, logged))) {
      if (again.tally.rows() != tally.rows()) {
        throw DealsmithException.input(
            log.name()
                + " changed while it was read, from "
                + tally.rows()
                + " rows to "
                + again.tally.rows()
                + ". Run again once it is complete.");
      }
      try (Scan divided = division == null ? null : new Scan(again, division)) {
        return work.apply(divided == null ? again : divided);
      }
    }
  }

  JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(parts.context());
  }

  @Override
  public void close() {
    cached.unpersist(false);
  }
}
