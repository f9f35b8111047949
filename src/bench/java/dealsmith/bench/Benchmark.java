package dealsmith.bench;

import static dealsmith.bench.Markdown.header;
import static dealsmith.bench.Markdown.ratio;
import static dealsmith.bench.Markdown.ratios;
import static dealsmith.bench.Markdown.row;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/** The benchmark: {@code ROUNDS [PART...]}. It checks that answers agree, and prints tables. */
final class Benchmark {
  private static final List<String> USUAL =
      List.of("laptop", "scan", "text", "presets", "search", "nights");

  /** Generated logs have payments too, which Spark's read of four columns does not take. */
  static final String FOUR_COLUMNS = "input.columns.paid=none";

  private static final double IDENTICAL = 1e-9;

  /** For the same auctions. Bids from 100.00 up may share a price level, which SQL does not do. */
  private static final double SAME = 1e-4;

  /** For two samples of 50,000 auctions. */
  private static final double SAMPLING_NOISE = 0.02;

  private static final String READ = "Spark's read";
  private static final String UNSAMPLED = "sample.rate=1";

  private final Runs runs;

  private Benchmark(int rounds) {
    runs = new Runs(rounds);
  }

  public static void main(String[] args) throws Exception {
    Benchmark benchmark = new Benchmark(Integer.parseInt(args[0]));
    for (String part : args.length > 1 ? List.of(args).subList(1, args.length) : USUAL) {
      switch (part) {
        case "laptop" -> benchmark.laptop();
        case "scan" -> benchmark.scan();
        case "text" -> benchmark.text();
        case "search", "scaling" -> benchmark.search();
        case "presets" -> benchmark.presets();
        case "nights" -> benchmark.nights();
        case "memory" -> benchmark.memory();
        case "sample" -> benchmark.sample();
        case "cluster" -> benchmark.cluster();
        case "billion" -> benchmark.billion();
        default -> {
          System.err.println(
              "Error: "
                  + part
                  + " is no part. Give "
                  + String.join(", ", USUAL)
                  + ", memory, sample, cluster or billion.");
          System.exit(2);
        }
      }
    }
  }

  private void laptop() throws Exception {
    Path log = Path.of("sample-data");
    List<Answer> found = runs.alternate(List.of(Runs.plan(log), Runs.sparkRead(log)));
    ratios();
    ratio("`plan` on `sample-data`", found.get(0).seconds(), READ, found.get(1).seconds(), 1.2);
  }

  private void scan() throws Exception {
    Path log = Logs.millions(100);
    List<Answer> found =
        runs.alternate(
            List.of(
                Runs.sparkRead(log),
                Runs.evaluate(log, Cli.PAPER, FOUR_COLUMNS),
                Runs.plan(log, FOUR_COLUMNS),
                Runs.library(log)));
    found.get(1).checkAgainst(found.get(3), IDENTICAL);
    double read = found.get(0).seconds();
    ratios();
    ratio("100 million bids in Parquet, the five", found.get(1).seconds(), READ, read, 0.5);
    ratio("The same, `plan` on all 20 ad units", found.get(2).seconds(), READ, read, 0.8);
    ratio("The five, on a `Dataset`", found.get(3).seconds(), READ, read, 1.1);
  }

  private void text() throws Exception {
    String filter = "bid >= 0.25";
    Path csv = Logs.text("csv.gz");
    Path json = Logs.text("json");
    List<Answer> found =
        runs.alternate(
            List.of(
                Runs.evaluate(csv, Cli.PAPER, "input.filter=" + filter),
                    Runs.sparkRead(csv, "csv", filter),
                Runs.evaluate(json, Cli.PAPER), Runs.sparkRead(json, "json")));
    found
        .get(0)
        .checkAgainst(
            Runs.evaluate(Logs.millions(20), Cli.PAPER, "input.filter=" + filter).call(),
            IDENTICAL);
    found.get(2).checkAgainst(Runs.evaluate(Logs.millions(20), Cli.PAPER).call(), IDENTICAL);
    ratios();
    ratio(
        "20 million bids as gzip text, filtered, the five",
        found.get(0).seconds(),
        READ,
        found.get(1).seconds(),
        0.6);
    ratio(
        "20 million bids as JSON lines, the five",
        found.get(2).seconds(),
        READ,
        found.get(3).seconds(),
        0.6);
  }

  private void presets() throws Exception {
    Path manager = Logs.adManager();
    Path server = Logs.openRtb();
    List<Answer> found =
        runs.alternate(
            List.of(
                Runs.evaluate(
                        manager, Cli.PAPER, "input.preset=ad-manager", "input.price-unit=cpm"),
                    Runs.sparkRead(manager, "ad-manager"),
                Runs.evaluate(server, Cli.PAPER, "input.preset=openrtb"),
                    Runs.sparkRead(server, "openrtb")));
    ratios();
    ratio(
        "20 million bids under `ad-manager`, the five",
        found.get(0).seconds(),
        READ,
        found.get(1).seconds(),
        1);
    ratio(
        "4 million bids under `openrtb`, the five",
        found.get(2).seconds(),
        READ,
        found.get(3).seconds(),
        1);
  }

  private void search() throws Exception {
    List<String> all = List.of("ad-units.top=100", UNSAMPLED);
    String unlimited = "terms.max-buyers=0";
    List<Answer> found =
        runs.alternate(
            List.of(
                Runs.plan(Logs.hundredUnits(), all),
                    Runs.evaluate(Logs.hundredUnits(), all, Cli.PAPER),
                Runs.offer(Logs.wide(), unlimited, "advertisers.top=50"),
                    Runs.offer(Logs.wide(), unlimited)));
    ratios();
    ratio(
        "`plan` on 100 ad units, unsampled",
        found.get(0).seconds(),
        "The five",
        found.get(1).seconds(),
        2);
    ratio(
        "`offer` to 50 advertisers, with no limit on offers",
        found.get(2).seconds(),
        "10 advertisers",
        found.get(3).seconds(),
        6);
  }

  private void nights() throws Exception {
    List<Answer> found =
        runs.alternate(
            List.of(Runs.lastNight(Logs.nineDays(), 7), Runs.lastNight(Logs.nineDays(), 1)));
    ratios();
    ratio(
        "A night with a window of seven days",
        found.get(0).seconds(),
        "A night with one",
        found.get(1).seconds(),
        1.5);
  }

  /** Plans in half the usual heap, with ten times the usual number of one thing at a time. */
  private void memory() throws Exception {
    header("`plan` in a 1 GB heap", "Seconds", "Peak memory, GB");
    planInSmallHeap("4 million bids of 20 ad units and 40 buyers", Logs.millions(4));
    planInSmallHeap("100 million bids", Logs.millions(100));
    planInSmallHeap("200 ad units", Logs.millionAuctions("generate.ad-units=200"));
    planInSmallHeap("400 buyers", Logs.millionAuctions("generate.advertisers=400"));
    planInSmallHeap("Split by 200 countries", Logs.countries(), "ad-units.split-by=country");
  }

  private static void planInSmallHeap(String name, Path log, Object... settings) throws Exception {
    Measured process =
        Runs.launched("jobs/dealsmith", Map.of("DEALSMITH_MEMORY", "1g"), "plan", log, settings)
            .call()
            .process();
    row(name, process.seconds(), (double) process.peakBytes() / 1e9);
  }

  private static List<Map.Entry<String, Path>> largestSamples() throws IOException {
    return List.of(
        Map.entry("2.5 bids an auction", Logs.sparse()),
        Map.entry("10 bids an auction", Logs.dense()));
  }

  private void sample() throws Exception {
    header("2 million auctions x 10, cached", "Our `aag`, s", "DuckDB, s", "Spark SQL, s");
    for (Map.Entry<String, Path> entry : largestSamples()) {
      Path log = entry.getValue();
      List<Answer> found =
          runs.alternate(
              List.of(
                  Runs.evaluate(log, Cli.PAPER, UNSAMPLED, "mechanisms=aag"),
                  Runs.peer(DuckPeer.class, "2g", "aag", log),
                  Runs.peer(SparkPeer.class, "8g", "aag", log.resolve("*"))));
      found.forEach(answer -> answer.checkAgainst(found.get(0), SAME));
      row(entry.getKey(), found.get(0).design(), found.get(1).design(), found.get(2).design());
    }
  }

  private void cluster() throws Exception {
    Path log = Logs.millions(100);
    Executors one = new Executors(1);
    Executors two = new Executors(2);
    List<Answer> found = runs.alternate(List.of(one.evaluate(log), two.evaluate(log)));
    found.get(0).checkAgainst(found.get(1), IDENTICAL);
    header("100 million bids, every default on", "Seconds", "With no task running", "Speed-up");
    row("One executor", found.get(0).seconds(), one.driverSeconds(), "");
    row(
        "Two executors",
        found.get(1).seconds(),
        two.driverSeconds(),
        Markdown.times(found.get(0).seconds() / found.get(1).seconds()));
  }

  private void billion() throws Exception {
    Runs.peer(DuckPeer.class, "2g", "study", Logs.small(), 1)
        .call()
        .checkAgainst(Runs.evaluate(Logs.small(), Cli.PAPER, UNSAMPLED).call(), SAME);
    Path log = Logs.millions(1000);
    try {
      List<Answer> found =
          runs.alternate(
              List.of(
                  Runs.evaluate(log, Cli.PAPER, FOUR_COLUMNS),
                  Runs.peer(DuckPeer.class, "2g", "study", log, 0.001)));
      // Max-margin's order of deals flips between samples, so only the check above covers it.
      found.get(1).shares().keySet().removeIf(name -> name.endsWith("max-margin"));
      found.get(1).checkAgainst(found.get(0), SAMPLING_NOISE);
      ratios();
      ratio(
          "A billion bids, the five",
          found.get(0).seconds(),
          "DuckDB",
          found.get(1).seconds(),
          0.8);
      header("A billion bids", "Log, GB", "Read, GB", "Peak memory, GB");
      for (int side = 0; side < found.size(); side++) {
        Measured process = found.get(side).process();
        row(
            List.of("Dealsmith", "DuckDB").get(side),
            (double) FileUtils.sizeOfDirectory(log.toFile()) / 1e9,
            (double) process.bytesRead() / 1e9,
            (double) process.peakBytes() / 1e9);
      }
    } finally {
      Logs.delete(log);
    }
  }
}
