package dealsmith.job.inspect;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.BidStream;
import dealsmith.io.input.LogChecks;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.job.AdUnitChoice;
import dealsmith.job.RunContext;
import dealsmith.job.SampleShading;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.sample.UnitEstimate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The {@code inspect} job: how a log is understood, as text. */
public final class InspectJob {
  private static final int ROWS_SHOWN = 5;

  private InspectJob() {}

  /** Shows the first bids at once, and then reads the whole log for its totals and warnings. */
  public static void show(
      BidLog log, RunContext run, Consumer<String> text, Consumer<String> warnings) {
    InputSettings input = run.settings().input();
    text.accept(head(log, input));
    try (LogProfile profile = run.profile(log, false)) {
      text.accept(totals(profile));
      List<UnitEstimate> chosen = AdUnitChoice.of(profile, run);
      LogWarnings.check(profile, chosen, run);
      run.warnings().forEach(warnings);
      LogChecks.requireFewRejected(log.name(), profile.tally(), input);
      if (run.settings().input().estimatesShading()) {
        shading(profile, chosen, text);
      }
    }
  }

  /** The format, the mapping and the first few bids. This takes no Spark job. */
  private static String head(BidLog log, InputSettings input) {
    TextTable mapping = new TextTable("ll", "setting", "column");
    TextTable rows =
        new TextTable("lllrrl", "auction", "ad unit", "advertiser", "bid (CPM)", "floor", "time");
    String format = "";
    try (BidStream bids = log.head()) {
      BidRows row;
      for (int shown = 0; shown < ROWS_SHOWN && (row = bids.next()) != null; shown++) {
        if (shown == 0) {
          format = row.format();
          row.columns().forEach(mapping::row);
        }
        rows.row(
            row.auctionId(),
            row.adUnit(),
            row.advertiser(),
            Figures.cpm(row.bid()),
            row.floor() > 0 ? Figures.cpm(row.floor()) : "-",
            time(row));
      }
      LogChecks.requireReadable(bids.tally(), input);
    }
    return format.isEmpty()
        ? ""
        : "Format of the first source: "
            + format
            + "\nAuction: "
            + (input.firstPrice() ? "first-price" : "second-price")
            + (input.auctionFromLog() ? ", unless every request says otherwise" : "")
            + "\n\nMapping\n"
            + mapping
            + "\nFirst bids\n"
            + rows
            + "\n";
  }

  /** Only {@code nightly} needs timestamps, so an unclear one is shown here and stops nothing. */
  private static String time(BidRows row) {
    try {
      return Objects.toString(row.timestamp(), "-");
    } catch (DealsmithException e) {
      return "day or month first? Set input.timestamp-format";
    }
  }

  /** The counts, the median bid, the rejections and the top ad units. */
  private static String totals(LogProfile profile) {
    RowCounts tally = profile.tally();
    LogFiles files = profile.log().files();
    TextTable counts = new TextTable("l", "files read", Figures.count(files.files().size()));
    counts.row("files ignored", Figures.count(files.ignored()));
    counts.row("files skipped as damaged", Figures.count(profile.skipped().size()));
    counts.row("rows", Figures.count((double) tally.rows()));
    for (boolean rejected : List.of(true, false)) {
      String kind = rejected ? "rejected: " : "filtered: ";
      tally
          .counts(rejected)
          .forEach((why, rows) -> counts.row(kind + why, Figures.count((double) rows)));
    }
    counts.row("bids", Figures.count((double) tally.bids()));
    counts.row("ad units", Figures.count(profile.adUnits().size()));
    counts.row("median bid (CPM, " + profile.currency() + ")", Figures.cpm(profile.medianBid()));
    String rejected =
        tally.examples().stream()
            .map(row -> "  " + TextTable.plain(row.toString()) + "\n")
            .collect(Collectors.joining());
    return "Counts\n"
        + counts
        + (rejected.isEmpty() ? "" : "\nFirst rejected rows\n" + rejected)
        + RevenueTables.of(profile)
        + packages(profile);
  }

  private static String packages(LogProfile profile) {
    TextTable packages = new TextTable("ll", "package", "ad units");
    profile.adUnits().stream()
        .filter(unit -> !unit.totals().members().isEmpty())
        .forEach(unit -> packages.row(unit.name(), Figures.some(unit.totals().members())));
    return profile.packaged().isEmpty() ? "" : "\nPackages\n" + packages;
  }

  /** Shows the estimated shading, even where it is then refused. */
  private static void shading(
      LogProfile profile, List<UnitEstimate> chosen, Consumer<String> show) {
    try (Sample sample = profile.sampler().sample(chosen)) {
      ShadingEstimate estimate = SampleShading.of(sample);
      TextTable buyers = new TextTable("l", "top advertiser", "shading");
      estimate.byBuyer().forEach((name, own) -> buyers.row(name, fraction(own)));
      show.accept("\nEstimated shading: " + fraction(estimate.overall()) + "\n" + buyers);
      SampleShading.requirePlausible(estimate);
    }
  }

  private static String fraction(double shading) {
    return String.format(Locale.ROOT, "%.3f", shading);
  }
}
