package dealsmith.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Plain Spark as a peer, in a process of its own: {@code read|aag LOG RESULT [FORMAT [FILTER]]}.
 */
final class SparkPeer implements SqlMechanisms.Engine {
  private final SparkSession spark;

  private SparkPeer(SparkSession spark) {
    this.spark = spark;
  }

  static SparkSession local() {
    return SparkSession.builder()
        .master("local[*]")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", Runtime.getRuntime().availableProcessors())
        .getOrCreate();
  }

  /** Text is given its schema, so that Spark reads it only once. */
  private static Dataset<Row> open(SparkSession spark, String log, List<String> formatAndFilter) {
    if (formatAndFilter.contains("ad-manager")) {
      return spark
          .read()
          .option("header", true)
          .schema(
              "KeyPart STRING, TimeUsec2 LONG, AdUnitId STRING, BidBuyer STRING, BidPrice DOUBLE,"
                  + " BidRejectionReason STRING")
          .csv(log);
    } else if (formatAndFilter.contains("openrtb")) {
      return spark
          .read()
          .schema(
              "StartTime STRING, Request STRUCT<id: STRING, imp: ARRAY<STRUCT<id: STRING, tagid:"
                  + " STRING>>>, Response STRUCT<cur: STRING, seatbid: ARRAY<STRUCT<seat: STRING,"
                  + " bid: ARRAY<STRUCT<impid: STRING, price: DOUBLE, ext: STRUCT<prebid:"
                  + " STRUCT<targeting: STRUCT<hb_bidder: STRING>>>>>>>>")
          .json(log);
    }
    Dataset<Row> rows =
        formatAndFilter.isEmpty()
            ? spark.read().parquet(log)
            : spark
                .read()
                .format(formatAndFilter.get(0))
                .option("header", true)
                .schema(
                    "auction_id STRING, ad_unit STRING, advertiser STRING, bid DOUBLE, timestamp"
                        + " LONG")
                .load(log);
    return (formatAndFilter.size() > 1 ? rows.where(formatAndFilter.get(1)) : rows)
        .select("auction_id", "ad_unit", "advertiser", "bid");
  }

  public static void main(String[] args) throws IOException {
    SparkSession spark = local();
    Dataset<Row> log = open(spark, args[1], List.of(args).subList(3, args.length));
    Answer answer = new Answer(Measured.NOTHING, 0, Map.of());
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
