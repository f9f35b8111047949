package dealsmith.job.sample;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;

/** One read of a log, cached: the totals, and every row below {@link #cutoff}. */
final class Scan implements AutoCloseable {
  final BidLog log;
  final RowCounts tally;
  final PriceProbe prices = new PriceProbe();
  final PaidProbe sales = new PaidProbe(1);
  private final double cutoff;
  private final JavaRDD<JavaSerialized<ScanTask.Batch>> batches;

  Scan(BidLog log, ScanTask.Mesh mesh) {
    this.log = log;
    batches = log.read(bids -> new ScanTask(bids, mesh));
    List<ScanTask.Batch> ends =
        SparkJobs.cache(
            "Read " + log.name(),
            batches,
            batches.map(
                batch ->
                    new JavaSerialized<>(
                        new ScanTask.Batch(
                            List.of(),
                            batch.content().tally(),
                            batch.content().prices(),
                            batch.content().sales(),
                            batch.content().cutoff()))));
    tally = ends.stream().map(ScanTask.Batch::tally).reduce(new RowCounts(), RowCounts::merge);
    ends.forEach(end -> prices.addAll(end.prices()));
    ends.forEach(end -> sales.addAll(end.sales()));
    cutoff = ends.stream().mapToDouble(ScanTask.Batch::cutoff).min().orElse(1);
  }

  /** What a function makes of each task's parts of each ad unit. */
  <T> JavaRDD<T> units(FlatMapFunction<ScanTask.Unit, T> function) {
    return batches.flatMap(batch -> batch.content().units().iterator()).flatMap(function);
  }

  /**
   * Does some work on a scan that holds the given ad units' rows below a position. That is this
   * one, unless its budget fell short, in which case the log is read again for just those rows.
   */
  <T> T covering(double position, Set<String> adUnits, Function<Scan, T> work) {
    if (position <= cutoff) {
      return work.apply(this);
    }
    try (Scan again = new Scan(log, new ScanTask.Mesh(position, 0, adUnits))) {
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
