package dealsmith.bench;

import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The benchmark: {@code ROUNDS [scan] [sample] [scaling]}. It prints Markdown tables. */
final class Benchmark {
  /** For the same auctions. Bids from 100.00 up may share a price level, which SQL does not do. */
  private static final double SAME = 1e-4;

  /** For two samples of 50,000 auctions. */
  private static final double SAMPLING_NOISE = 0.02;

  private static final String TWENTY_UNITS = "generate.ad-units=20";

  private final Runs runs;

  private Benchmark(int rounds) {
    runs = new Runs(rounds);
  }

  public static void main(String[] args) throws Exception {
    Benchmark benchmark = new Benchmark(Integer.parseInt(args[0]));
    for (String part :
        args.length > 1
            ? List.of(args).subList(1, args.length)
            : List.of("scan", "sample", "scaling")) {
      switch (part) {
        case "scan" -> benchmark.scan();
        case "sample" -> benchmark.sample();
        case "scaling" -> benchmark.scaling();
        default -> throw new IllegalArgumentException(part + " is not scan, sample or scaling");
      }
    }
  }

  private static Path hundredMillion() throws IOException {
    return Runs.generated("100m", 25_000_000, TWENTY_UNITS);
  }

  private void scan() throws Exception {
    Path small = Runs.generated("small", 100_000);
    Runs.peer(DuckPeer.class, "2g", "study", small, 1)
        .call()
        .checkAgainst(Runs.ours(small, Cli.PAPER, "sample.rate=1").call(), SAME);
    Path log = hundredMillion();
    List<Answer> found =
        runs.alternate(
            List.of(
                Runs.peer(SparkPeer.class, "2g", "read", log),
                Runs.ours(log, Cli.PAPER),
                Runs.ours(log),
                Runs.peer(DuckPeer.class, "2g", "study", log, 0.001),
                Runs.ours("offer", log)));
    Answer paper = found.get(1);
    paper.checkAgainst(found.get(2), 1e-9);
    // Max-margin's order of deals flips between samples, so only the check above covers it.
    found.get(3).shares().keySet().removeIf(name -> name.endsWith("max-margin"));
    double difference = found.get(3).checkAgainst(paper, SAMPLING_NOISE);
    header("100 million bids, whole process", "Seconds", "Ratio");
    row("Spark, reading the four columns once", found.get(0).process(), "");
    row(
        "Dealsmith, the paper's five mechanisms",
        paper.process(),
        times(paper.process() / found.get(0).process()) + " the read");
    row(
        "Dealsmith, every default on",
        found.get(2).process(),
        times(found.get(2).process() / paper.process()) + " the five");
    row(
        "Dealsmith, `offer`",
        found.get(4).process(),
        times(found.get(4).process() / found.get(2).process()) + " every default");
    row(
        "DuckDB, the five mechanisms",
        found.get(3).process(),
        "we take " + times(paper.process() / found.get(3).process()) + " as long");
    System.out.printf(
        Locale.ROOT,
        "%nOn its own sample, DuckDB's shares (max-margin aside) are within %.4f of ours.%n",
        difference);
  }

  private void sample() throws Exception {
    Map<String, Path> logs = new LinkedHashMap<>();
    logs.put(
        "2.5 bids an auction",
        Runs.generated("sparse", 2_000_000, "generate.ad-units=1", "generate.advertisers=10"));
    logs.put(
        "10 bids an auction",
        Runs.log(
            "dense",
            log ->
                Duck.copy(
                    "SELECT i AS auction_id, '"
                        + Answer.ONLY_UNIT
                        + "' AS ad_unit, 'buyer-' || a AS advertiser, round(0.3 * exp(2 * (hash(i)"
                        + " / 2 ** 64)) + (1 + a / 10) * (1 - hash(i::VARCHAR || '-' || a) / 2 **"
                        + " 64) ** -0.35, 2) AS bid FROM range(2000000) t(i), range(10) u(a) ORDER"
                        + " BY i",
                    log.resolve("day/bids.parquet"),
                    "FORMAT parquet")));
    header(
        "2 million auctions x 10, cached",
        "Our five mechanisms, s",
        "Our `aag`, s",
        "DuckDB `aag`, s",
        "Spark SQL `aag`, s");
    for (Map.Entry<String, Path> entry : logs.entrySet()) {
      Path log = entry.getValue();
      List<Answer> found =
          runs.alternate(
              List.of(
                  Runs.ours(log, Cli.PAPER, "sample.rate=1"),
                  Runs.ours(log, Cli.PAPER, "sample.rate=1", "mechanisms=aag"),
                  Runs.peer(DuckPeer.class, "2g", "aag", log),
                  Runs.peer(SparkPeer.class, "8g", "aag", log.resolve("*"))));
      found.subList(1, found.size()).forEach(answer -> answer.checkAgainst(found.get(0), SAME));
      double ours = found.get(1).design();
      Function<Answer, String> beside =
          peer -> seconds(peer.design()) + " (" + times(peer.design() / ours) + ")";
      row(
          entry.getKey(),
          found.get(0).design(),
          ours,
          beside.apply(found.get(2)),
          beside.apply(found.get(3)));
    }
  }

  private void scaling() throws Exception {
    String[] wide = {"generate.ad-units=200", "generate.advertisers=60"};
    Path cents = Runs.generated("10m-wide", 2_250_000, wide);
    Map<String, List<Object>> cases = new LinkedHashMap<>();
    cases.put("10 million bids", List.of(Runs.generated("10m", 2_500_000, TWENTY_UNITS)));
    cases.put("20 million bids", List.of(Runs.generated("20m", 5_000_000, TWENTY_UNITS)));
    cases.put("100 million bids", List.of(hundredMillion()));
    cases.put("Wide log: 4 ad units, 10 advertisers, cents", List.of(cents));
    cases.put("200 ad units", List.of(cents, "ad-units.top=200"));
    cases.put("50 advertisers", List.of(cents, "advertisers.top=50"));
    cases.put(
        "All prices distinct",
        List.of(
            Runs.generated("10m-distinct", 2_250_000, wide[0], wide[1], "generate.decimals=12")));
    header("Whole process, 2 GB heap", "Five mechanisms, s", "Every default on, s");
    for (Map.Entry<String, List<Object>> entry : cases.entrySet()) {
      Path log = (Path) entry.getValue().get(0);
      List<Object> settings = entry.getValue().subList(1, entry.getValue().size());
      List<Answer> found =
          runs.alternate(List.of(Runs.ours(log, Cli.PAPER, settings), Runs.ours(log, settings)));
      found.get(0).checkAgainst(found.get(1), 1e-9);
      row(entry.getKey(), found.get(0).process(), found.get(1).process());
    }
  }

  private static void header(Object... names) {
    System.out.println();
    row(names);
    System.out.println("|---".repeat(names.length) + "|");
  }

  private static void row(Object... cells) {
    System.out.println(
        Stream.of(cells)
            .map(cell -> cell instanceof Double time ? seconds(time) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  private static String seconds(double time) {
    return String.format(Locale.ROOT, "%.1f", time);
  }

  private static String times(double ratio) {
    return String.format(Locale.ROOT, "%.2f x", ratio);
  }
}
