package dealsmith.bench;

import dealsmith.Dealsmith;
import dealsmith.testing.Cli;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** A Spark job that runs the paper's five mechanisms through the library: {@code LOG OUTPUT}. */
final class LibraryJob {
  private LibraryJob() {}

  public static void main(String[] args) {
    SparkSession spark = SparkPeer.local();
    Dealsmith.write(
        Dealsmith.evaluate(
            spark.read().parquet(args[0]),
            Stream.concat(Cli.PAPER.stream(), Stream.of(Benchmark.FOUR_COLUMNS))
                .toArray(String[]::new)),
        spark,
        args[1]);
    spark.stop();
  }
}
