package dealsmith.job.settings;

import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.error.DealsmithException;
import dealsmith.io.config.CheckedConfig;
import dealsmith.io.config.ContractTerms;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.output.floors.FloorsFile;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Checks the layered values, and the files that they name, and makes {@link Settings} of them.
 *
 * @param files gives the text of a file that a setting names, from its kind and its name
 */
record SettingsReader(CheckedConfig values, BinaryOperator<String> files) {
  private static final int MAX_TIERS = 10;
  private static final int ANY = Integer.MAX_VALUE;

  /** Reads every setting, given the same as plain maps and whether any named the auction. */
  Settings read(Map<String, Object> plain, boolean auctionAssumed) {
    long seed = values.seed("sample.seed");
    // These are read again from the summary. A bad date should stop the run before it starts.
    ContractTerms.read(values);
    return new Settings(
        InputSettings.read(values),
        new Settings.Sampling(
            values.whole("ad-units.top", 0, ANY),
            names("ad-units.include"),
            values.whole("advertisers.top", 1, Settings.MAX_ADVERTISERS),
            values.rate("sample.rate"),
            values.whole("sample.min-auctions", 0, ANY),
            seed,
            values.whole("search.max-auctions", 100, 1_000_000),
            values.flag("held-out.enabled")),
        mechanisms(),
        values.flag("proposal.enabled"),
        terms(seed),
        values.part("terms.fee"),
        byBuyer("input.buyer-shading", "{ acme = 0.3 }", values::part),
        schedule(),
        new Settings.Synthetic(
            values.whole("generate.ad-units", 1, 100_000),
            values.whole("generate.advertisers", 1, 1000),
            values.parsed("generate.first-day", "a date, such as 2026-01-05", LocalDate::parse),
            values.whole("generate.decimals", 2, 12),
            values.whole("generate.market", 0, ANY),
            values.flag("generate.fixed-values"),
            new Settings.Habits(
                values.part("generate.bid-shading"),
                values.part("generate.shading-spread"),
                values.part("generate.stray"),
                values.share("generate.ignore-floors"),
                values.part("generate.retreat"))),
        new Settings.Experimenting(
            running(values.text("experiment.file")),
            values.number(
                "experiment.share",
                "a share from 0.03 to 0.75",
                share -> share >= 0.03 && share <= 0.75),
            values.whole("experiment.max-bids", 1000, ANY)),
        currentFloors(values.text("floors.current")),
        auctionAssumed,
        plain);
  }

  private Terms terms(long seed) {
    boolean walkAway =
        values.oneOf("terms.pricing", "buyer-share", "walk-away").equals("walk-away");
    boolean minimums = values.flag("terms.minimum-purchase");
    double buyerShare = values.part("terms.buyer-share");
    return new Terms(
        new Pricing(
            minimums && !walkAway ? buyerShare : 0,
            minimums,
            values.flag("terms.price-order"),
            values.number("terms.price-step", "a CPM of 0.000001 or more", step -> step >= 1e-6)),
        new Terms.Signing(
            walkAway,
            values.part("terms.margin"),
            values.oneOf("terms.signing", "together", "in-turn").equals("in-turn"),
            values.part("terms.max-loss")),
        new Terms.Buyers(
            values.whole("terms.max-buyers", 0, ANY),
            byBuyer("terms.budgets", "{ acme = 5000 }", values::money),
            new TreeSet<>(names("terms.exclude"))),
        new Terms.Search(values.whole("tiers", 1, MAX_TIERS), values.part("search.min-gain"), seed),
        new Terms.Scope(
            values.flag("floors.per-buyer"),
            values.whole("floors.max-rules", 0, ANY),
            values.whole("terms.ad-units", 0, ANY),
            values.whole("terms.max-deals", 0, ANY)));
  }

  private ExperimentFile.@Nullable Stated running(String path) {
    if (path.isEmpty()) {
      return null;
    }
    String text;
    try {
      text = files.apply("experiment", path);
    } catch (DealsmithException e) {
      // Like a sheet of offers, the file is input and not a setting.
      throw DealsmithException.input(String.valueOf(e.getMessage()));
    }
    return ExperimentFile.read(path, text);
  }

  private @Nullable String currentFloors(String path) {
    if (path.isEmpty()) {
      return null;
    }
    String text = files.apply("floors.current", path);
    try {
      FloorsFile.parse(text);
      return text;
    } catch (IllegalArgumentException e) {
      throw DealsmithException.usage(
          "Setting floors.current is "
              + path
              + ", but "
              + e.getMessage()
              + ". Give the JSON file that Prebid's floors module loads today.");
    }
  }

  /** Spelled as a log's names are read. */
  private List<String> names(String key) {
    return values.list(key).stream().map(WholeNumberIds::plain).toList();
  }

  /** A group of settings whose keys are buyers' names. */
  private Map<String, Double> byBuyer(String group, String example, ToDoubleFunction<String> read) {
    Map<String, Double> figures = new TreeMap<>();
    values
        .named(group, example)
        .forEach((name, key) -> figures.put(WholeNumberIds.plain(name), read.applyAsDouble(key)));
    return figures;
  }

  private List<Mechanism> mechanisms() {
    List<String> names = values.list("mechanisms");
    if (names.stream().anyMatch(name -> Mechanism.named(name).isEmpty())) {
      throw values.bad(
          "mechanisms",
          "a list of some of " + Arrays.stream(Mechanism.values()).map(Mechanism::id).toList());
    }
    return Arrays.stream(Mechanism.values())
        .filter(mechanism -> names.contains(mechanism.id()))
        .toList();
  }

  private Settings.Schedule schedule() {
    boolean byTimestamp =
        values.oneOf("nightly.layout", "folders", "timestamps").equals("timestamps");
    String marker = values.text("nightly.marker");
    if (byTimestamp && !marker.isEmpty()) {
      throw values.bad(
          "nightly.marker",
          "\"\" and use nightly.complete-after: with nightly.layout = timestamps a day has no"
              + " folder");
    }
    String folder =
        values.parsed(
            "nightly.folder",
            "a pattern with a year, month and day, such as yyyy/MM/dd",
            pattern -> {
              DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ROOT);
              LocalDate day = LocalDate.of(2001, 2, 3);
              if (!LocalDate.parse(format.format(day), format).equals(day)) {
                throw new IllegalArgumentException();
              }
              return pattern;
            });
    return new Settings.Schedule(
        byTimestamp,
        folder,
        values.zone("nightly.time-zone"),
        values.duration("nightly.complete-after"),
        marker,
        values.whole("nightly.window-days", 1, 366),
        values.text("nightly.pinned"),
        values.dateIfAny("nightly.pinned-from", "2026-01-05"),
        values.number("nightly.jump-factor", "a number above 1", factor -> factor > 1),
        values.text("nightly.day-column"),
        Alarm.read(values),
        values.share("nightly.min-delivery"));
  }
}
