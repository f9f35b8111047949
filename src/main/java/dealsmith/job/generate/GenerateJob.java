package dealsmith.job.generate;

import dealsmith.core.experiment.Trial;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.LogFiles;
import dealsmith.io.output.export.Table;
import dealsmith.io.sheet.DealIds;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import dealsmith.io.text.Figures;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.settings.ExperimentFile;
import dealsmith.job.settings.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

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

  /** What is sold, and under which experiment and signed deals. */
  private record Scene(
      Settings.Synthetic market, @Nullable Trial trial, List<AdServer.Signed> deals)
      implements Serializable {}

  private record Part(String folder, Scene scene, Size size, LocalDate day, long number)
      implements Serializable {}

  private record Row(String auction, AdServer.Sold sold, AdServer.Bid bid, long millis) {
    boolean won() {
      return bid.equals(sold.winner());
    }
  }

  private GenerateJob() {}

  /**
   * Writes the log, in place of any that it wrote there before, and returns the number of bids. The
   * buyers answer the settings' experiment, if there is one, and buy under a file's signed deals.
   */
  public static long write(
      JavaSparkContext spark,
      Storage storage,
      Path folder,
      Settings settings,
      DealsFile deals,
      Size size) {
    Settings.Synthetic market = settings.generate();
    Scene scene = scene(settings, deals);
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
                    scene,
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

  private static Scene scene(Settings settings, DealsFile file) {
    ExperimentFile.Stated running = settings.experiment().running();
    SyntheticMarket market = new SyntheticMarket(settings.generate());
    if (running != null) {
      requireKnown(running.name(), running.trial().adUnits(), running.trial().buyers(), market);
    }
    List<AdServer.Signed> signed = new ArrayList<>();
    Policy policy = file.proposal();
    for (Policy.Unit unit : policy.units()) {
      DealIds ids = new DealIds(unit.adUnit());
      for (Policy.Entry deal : unit.deals()) {
        String id = ids.next(deal.buyer(), deal.dealId());
        if (!file.hasOffers() || policy.status(deal.buyer()) == Policy.Status.SIGNED) {
          requireKnown("--deals", List.of(unit.adUnit()), List.of(deal.buyer()), market);
          signed.add(
              new AdServer.Signed(unit.adUnit(), id, deal.buyer(), deal.price(), deal.minShare()));
        }
      }
    }
    return new Scene(settings.generate(), running == null ? null : running.trial(), signed);
  }

  private static void requireKnown(
      String source,
      Collection<String> adUnits,
      Collection<String> buyers,
      SyntheticMarket market) {
    Set<String> strangers = new TreeSet<>(buyers);
    market.buyers().forEach(buyer -> strangers.remove(buyer.name()));
    Set<String> known = Set.copyOf(market.adUnits());
    adUnits.stream().filter(name -> !known.contains(name)).forEach(strangers::add);
    if (!strangers.isEmpty()) {
      throw DealsmithException.input(
          source
              + " names ad units or advertisers that the synthetic market does not have: "
              + Figures.some(strangers)
              + ". Give generate the settings that made the log behind that file.");
    }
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
    SyntheticMarket market = new SyntheticMarket(part.scene.market);
    AdServer server = new AdServer(market, part.scene.trial, part.scene.deals);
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
                  long number = random.nextLong();
                  String id = HexFormat.of().toHexDigits(number);
                  long millis =
                      1000
                          * (SECONDS_PER_DAY * part.day.toEpochDay()
                              + SECONDS_PER_DAY * i / part.size.auctions);
                  // Luck has its own stream, so one seed gives the same values under any
                  // experiment.
                  AdServer.Sold sold =
                      server.sell(market.impression(random), new SplittableRandom(number));
                  return sold.bids().stream().map(bid -> new Row(id, sold, bid, millis));
                })
            .iterator();
    String name = String.format(Locale.ROOT, "synthetic-%05d.parquet", part.number);
    Path day = new Path(new Path(java.net.URI.create(part.folder)), "date=" + part.day);
    Path unfinished = new Path(day, "." + name + "." + TaskContext.get().taskAttemptId());
    long bids = columns(part.scene).write(rows, storage.create(unfinished));
    // Where another attempt at this task got there first, its file is the same.
    if (!storage.of(day).rename(unfinished, new Path(day, name))) {
      storage.of(day).delete(unfinished, false);
      if (!storage.exists(new Path(day, name))) {
        throw new IOException("Cannot move " + name + " into " + day);
      }
    }
    return bids;
  }

  private static Table<Row> columns(Scene scene) {
    Table<Row> table =
        new Table<Row>()
            .text("auction_id", Row::auction)
            .text("ad_unit", row -> row.sold.adUnit())
            .text("advertiser", row -> row.bid.buyer())
            .number("bid", row -> row.bid.amount())
            .timestamp("timestamp", Row::millis)
            .number("paid", row -> row.won() ? row.sold.paid() : 0)
            .flag("winner", Row::won);
    return scene.trial == null && scene.deals.isEmpty()
        ? table
        : table.text("arm", row -> row.sold.arm()).text("deal", row -> row.bid.deal());
  }
}
