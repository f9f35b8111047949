package dealsmith.job.sample;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.LogChecks;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import dealsmith.job.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;

/** One read of a log, cached: the totals, and every row below {@link #cutoff}. */
final class Scan implements AutoCloseable {
  /** With the default sample, this is enough where a top ad unit has 4% of the rows. */
  private static final long BUDGET_ROWS_PER_AUCTION = 120;

  final BidLog log;
  final RowCounts tally;
  final PriceProbe prices = new PriceProbe();

  /** The damaged files that were left out. */
  final List<RowCounts.Damage> skipped = new ArrayList<>();

  /** The {@link Marks} that any row has. */
  final int marks;

  private final boolean deals;
  private final double cutoff;
  private final JavaRDD<JavaSerialized<ScanTask.Batch>> batches;

  Scan(BidLog log, ScanTask.Retention retention) {
    this.log = log;
    batches = log.read(bids -> new ScanTask(bids, retention));
    List<ScanTask.Overview> ends =
        SparkJobs.cache(
            "Read " + log.name(),
            batches,
            batches.map(batch -> new JavaSerialized<>(batch.content().overview())));
    tally = ends.stream().map(ScanTask.Overview::tally).reduce(new RowCounts(), RowCounts::merge);
    ends.forEach(end -> prices.addAll(end.prices()));
    marks = ends.stream().mapToInt(ScanTask.Overview::marks).reduce(0, (a, b) -> a | b);
    deals = ends.stream().anyMatch(ScanTask.Overview::deals);
    cutoff = ends.stream().mapToDouble(ScanTask.Overview::cutoff).min().orElse(1);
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
                copies * BUDGET_ROWS_PER_AUCTION * Math.min(50_000, sampling.minAuctions())),
            Set.of());
    List<RowCounts.Damage> skipped = new ArrayList<>();
    Scan scan = new Scan(log, retention);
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
    return batches.flatMap(batch -> batch.content().units().iterator()).flatMap(function);
  }

  /**
   * Does some work on a scan that holds the given ad units' rows below a position. That is this
   * scan, unless its budget fell short, in which case the log is read again for just those rows.
   */
  <T> T covering(double position, Set<String> adUnits, Function<Scan, T> work) {
    if (position <= cutoff) {
      return work.apply(this);
    }
    try (Scan again = new Scan(log, new ScanTask.Retention(position, 0, adUnits))) {
      if (again.tally.rows() != tally.rows()) {
        throw DealsmithException.input(
            log.name()
                + " changed while it was read, from "
                + tally.rows()
                + " rows to "
                + again.tally.rows()
                + ". Run again once it is complete.");
      }
      return work.apply(again);
    }
  }

  JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(batches.context());
  }

  @Override
  public void close() {
    batches.unpersist(false);
  }
}
