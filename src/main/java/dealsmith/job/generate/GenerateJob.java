package dealsmith.job.generate;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.LogFiles;
import dealsmith.io.output.export.Table;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import dealsmith.job.settings.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The {@code generate} job: a synthetic log in {@code date=} folders, one Parquet file per task.
 */
public final class GenerateJob {
  private static final long AUCTIONS_PER_FILE = 1_000_000;
  private static final long SECONDS_PER_DAY = 86_400;
  private static final Pattern OUR_FILE = Pattern.compile("\\.?synthetic-\\d+\\.parquet(\\.\\d+)?");

  /**
   * How much to draw.
   *
   * @param auctions for each day
   */
  public record Size(long auctions, int days, long seed) implements Serializable {}

  private record Part(
      String folder, Settings.Synthetic market, Size size, LocalDate day, long number)
      implements Serializable {}

  private record Row(String auction, SyntheticMarket.Bid bid, double paid, long millis) {}

  private GenerateJob() {}

  /** Writes the log, in place of any that it wrote there before, and returns the number of bids. */
  public static long write(
      JavaSparkContext spark, Storage storage, Path folder, Settings.Synthetic market, Size size) {
    try {
      clear(storage, folder);
    } catch (IOException e) {
      throw DealsmithException.failure(
          "Cannot write to "
              + Storage.shown(folder)
              + ": "
              + DealsmithException.reason(e)
              + ". Check the path and its permissions.");
    }
    List<JavaSerialized<Part>> parts = new ArrayList<>();
    for (int day = 0; day < size.days; day++) {
      for (long number = 0; number * AUCTIONS_PER_FILE < size.auctions; number++) {
        parts.add(
            new JavaSerialized<>(
                new Part(
                    folder.toUri().toString(),
                    market,
                    size,
                    market.firstDay().plusDays(day),
                    number)));
      }
    }
    return SparkJobs.collect(
            "Generate a synthetic log",
            spark
                .parallelize(parts, parts.size())
                .map(part -> new JavaSerialized<>(write(storage, part.content()))))
        .stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  /**
   * Synthetic bids must never be mixed into a real log, so anything else in the folder stops it.
   */
  private static void clear(Storage storage, Path folder) throws IOException {
    List<FileStatus> ours = new ArrayList<>();
    for (FileStatus entry : storage.list(folder)) {
      boolean day = entry.isDirectory() && entry.getPath().getName().startsWith("date=");
      for (FileStatus file : day ? storage.list(entry.getPath()) : List.of(entry)) {
        if (day && OUR_FILE.matcher(file.getPath().getName()).matches()) {
          ours.add(file);
        } else if (!LogFiles.hidden(file.getPath())) {
          throw DealsmithException.usage(
              Storage.shown(file.getPath())
                  + " is not from generate. Give --output a folder that is empty or holds only a"
                  + " generated log.");
        }
      }
    }
    for (FileStatus file : ours) {
      storage.of(folder).delete(file.getPath(), false);
      if (storage.list(file.getPath().getParent()).isEmpty()) {
        storage.of(folder).delete(file.getPath().getParent(), false);
      }
    }
  }

  private static long write(Storage storage, Part part) throws IOException {
    SyntheticMarket market =
        new SyntheticMarket(
            part.market.adUnits(),
            part.market.advertisers(),
            part.market.decimals(),
            part.market.shading());
    SplittableRandom random =
        new SplittableRandom(
                new SplittableRandom(part.size.seed).nextLong()
                    + (part.day.toEpochDay() << 32)
                    + part.number)
            .split();
    long first = part.number * AUCTIONS_PER_FILE;
    Iterator<Row> rows =
        java.util.stream.LongStream.range(
                first, Math.min(part.size.auctions, first + AUCTIONS_PER_FILE))
            .boxed()
            .flatMap(
                i -> {
                  String id = HexFormat.of().toHexDigits(random.nextLong());
                  long millis =
                      1000
                          * (SECONDS_PER_DAY * part.day.toEpochDay()
                              + SECONDS_PER_DAY * i / part.size.auctions);
                  List<SyntheticMarket.Bid> bids = market.auction(random);
                  SyntheticMarket.Bid winner =
                      Collections.max(bids, Comparator.comparingDouble(SyntheticMarket.Bid::price));
                  double price =
                      part.market.shading() > 0 ? winner.price() : secondPrice(bids, winner);
                  return bids.stream()
                      .map(bid -> new Row(id, bid, bid.equals(winner) ? price : 0, millis));
                })
            .iterator();
    String name = String.format(Locale.ROOT, "synthetic-%05d.parquet", part.number);
    Path day = new Path(new Path(java.net.URI.create(part.folder)), "date=" + part.day);
    Path unfinished = new Path(day, "." + name + "." + TaskContext.get().taskAttemptId());
    long bids = columns().write(rows, storage.create(unfinished));
    // Where another attempt at this task got there first, its file is the same.
    if (!storage.of(day).rename(unfinished, new Path(day, name))) {
      storage.of(day).delete(unfinished, false);
      if (!storage.exists(new Path(day, name))) {
        throw new IOException("Cannot move " + name + " into " + day);
      }
    }
    return bids;
  }

  /** The best bid but the winner's. With no rival and no floor, a winner pays nothing. */
  private static double secondPrice(List<SyntheticMarket.Bid> bids, SyntheticMarket.Bid winner) {
    double price = 0;
    for (SyntheticMarket.Bid bid : bids) {
      price = bid.equals(winner) ? price : Math.max(price, bid.price());
    }
    return price;
  }

  private static Table<Row> columns() {
    return new Table<Row>()
        .text("auction_id", Row::auction)
        .text("ad_unit", row -> row.bid.adUnit())
        .text("advertiser", row -> row.bid.advertiser())
        .number("bid", row -> row.bid.price())
        .timestamp("timestamp", Row::millis)
        .number("paid", Row::paid);
  }
}
