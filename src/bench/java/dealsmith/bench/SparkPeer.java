package dealsmith.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Plain Spark as a peer, in a process of its own: {@code read|aag LOG RESULT}. */
final class SparkPeer implements SqlMechanisms.Engine {
  private final SparkSession spark;

  private SparkPeer(SparkSession spark) {
    this.spark = spark;
  }

  public static void main(String[] args) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", Runtime.getRuntime().availableProcessors())
            .getOrCreate();
    Dataset<Row> log =
        spark.read().parquet(args[1]).select("auction_id", "ad_unit", "advertiser", "bid");
    Answer answer = new Answer(0, 0, Map.of());
    if (args[0].equals("read")) {
      log.write().format("noop").mode("overwrite").save();
    } else {
      log.createOrReplaceTempView("bids");
      answer =
          Answer.ofAag(
              new SparkPeer(spark),
              "bids",
              log.select("advertiser").distinct().collectAsList().stream()
                  .map(row -> row.getString(0))
                  .sorted()
                  .toList());
    }
    answer.write(Path.of(args[2]));
    spark.stop();
  }

  /** A checkpoint, since under a cache the plan would grow with every round. */
  @Override
  public void keep(String name, String query) {
    spark.sql(query).localCheckpoint().createOrReplaceTempView(name);
  }

  @Override
  public void drop(String name) {
    spark.catalog().dropTempView(name);
  }

  @Override
  public List<double[]> numbers(String query) {
    return spark.sql(query).collectAsList().stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToDouble(i -> ((Number) row.get(i)).doubleValue())
                    .toArray())
        .toList();
  }
}
