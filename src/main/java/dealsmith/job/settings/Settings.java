package dealsmith.job.settings;

import com.typesafe.config.ConfigValueFactory;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Bidders;
import dealsmith.error.DealsmithException;
import dealsmith.io.config.CheckedConfig;
import dealsmith.io.config.ContractTerms;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.output.floors.FloorsFile;
import java.io.Serializable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All settings, checked. {@code reference.conf} explains each.
 *
 * @param currentFloors the text of the file that {@code floors.current} names, if it names one
 * @param fee the exchange's cut of a gross price
 * @param buyerShading at first price, the buyers whose shading differs from that of {@code input}
 * @param auctionAssumed whether no setting or preset named the auction
 * @param values every setting as plain maps and lists, for the summary
 */
public record Settings(
    InputSettings input,
    Sampling sampling,
    List<Mechanism> mechanisms,
    boolean proposal,
    Terms terms,
    double fee,
    Map<String, Double> buyerShading,
    Schedule nightly,
    Synthetic generate,
    Experimenting experiment,
    @Nullable String currentFloors,
    boolean auctionAssumed,
    Map<String, Object> values) {

  /** The limit of {@code advertisers.top}. */
  public static final int MAX_ADVERTISERS = 200;

  private static final int MAX_TIERS = 10;
  private static final int ANY = Integer.MAX_VALUE;

  /** Which ad units, advertisers and auctions to keep. */
  public record Sampling(
      int adUnits,
      List<String> include,
      int advertisers,
      double rate,
      int minAuctions,
      long seed,
      int searchAuctions,
      boolean heldOut) {}

  /** How {@code nightly} finds days and judges them. */
  public record Schedule(
      boolean byTimestamp,
      String folder,
      ZoneId zone,
      Duration completeAfter,
      String marker,
      int windowDays,
      String pinned,
      @Nullable LocalDate pinnedFrom,
      double jumpFactor,
      String dayColumn,
      List<Alarm> alarms,
      double minDelivery) {}

  /**
   * The market that {@code generate} draws from.
   *
   * @param market picks the ad units' prices and the buyers' habits
   * @param fixedValues whether one buyer in five values all impressions of an ad unit alike
   */
  public record Synthetic(
      int adUnits,
      int advertisers,
      LocalDate firstDay,
      int decimals,
      int market,
      boolean fixedValues,
      Habits habits)
      implements Serializable {}

  /**
   * How synthetic buyers bid. At a shading of 0 the market is second-price, and the rest is unused.
   *
   * @param spread how far either way a buyer's own shading may lie from {@code shading}
   * @param stray the standard deviation of the logarithm of a bid around its buyer's shading
   * @param ignoring the share of the buyers that never raise a bid to a floor
   * @param retreat the share by which the others lower their bids wherever they face a floor
   */
  public record Habits(double shading, double spread, double stray, double ignoring, double retreat)
      implements Serializable {}

  /**
   * The experiment that ran in the log, and the size of the next.
   *
   * @param running null if {@code experiment.file} names none
   * @param share the traffic for the probes of a first experiment
   * @param maxBids an experiment is read on about this many of a larger log's bids
   */
  public record Experimenting(ExperimentFile.@Nullable Stated running, double share, int maxBids) {}

  /**
   * The conditions of the user's own that narrow the log, as one condition, or null if there are
   * none.
   */
  public @Nullable String narrowedTo() {
    List<String> conditions =
        Stream.of(
                input.tableFilter(),
                input.filter().equals(input.presetFilter()) ? "" : input.filter(),
                input.extraFilter())
            .map(String::strip)
            .filter(condition -> !condition.isEmpty())
            .toList();
    return conditions.isEmpty()
        ? null
        : conditions.size() == 1
            ? conditions.get(0)
            : "(" + String.join(") AND (", conditions) + ")";
  }

  /**
   * Stops the run if our floors, in the results' currency, cannot be merged with the current ones.
   */
  public void requireFloorsRate(String currency) {
    if (currentFloors != null) {
      FloorsFile.parse(currentFloors).requireRates(currency, input.money().rates());
    }
  }

  /** What the log's bids say of an ad unit's buyers. */
  public Bidders bidders(Roster roster) {
    return input.firstPrice()
        ? Bidders.firstPrice(
            DoubleStream.concat(
                    roster.everyone().stream()
                        .mapToDouble(buyer -> buyerShading.getOrDefault(buyer, input.shading())),
                    DoubleStream.of(input.shading()))
                .toArray())
        : Bidders.SECOND_PRICE;
  }

  /** Whether any buyer is taken to bid under its values, or will be once that is estimated. */
  public boolean shades() {
    return input.firstPrice()
        && (input.shading() > 0
            || input.estimatesShading()
            || buyerShading.values().stream().anyMatch(own -> own > 0));
  }

  /** {@code values}, for a setting that has no field here. */
  public CheckedConfig checked() {
    return new CheckedConfig(ConfigValueFactory.fromMap(values).toConfig());
  }

  /** The same settings at another shading. {@code values} stay as the user gave them. */
  public Settings withShading(double shading) {
    return withShading(shading, buyerShading);
  }

  /** The same settings with a shading for each of some buyers, and one for everyone else. */
  public Settings withShading(double shading, Map<String, Double> byBuyer) {
    return with(input.withShading(shading), terms, byBuyer);
  }

  /** The same settings, but for how the log is read. */
  public Settings withInput(InputSettings other) {
    return with(other, terms, buyerShading);
  }

  /** The same settings under other terms. */
  public Settings withTerms(Terms other) {
    return with(input, other, buyerShading);
  }

  private Settings with(InputSettings other, Terms otherTerms, Map<String, Double> byBuyer) {
    return new Settings(
        other,
        sampling,
        mechanisms,
        proposal,
        otherTerms,
        fee,
        byBuyer,
        nightly,
        generate,
        experiment,
        currentFloors,
        auctionAssumed,
        values);
  }

  private static Terms terms(CheckedConfig values, long seed) {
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
            byBuyer(values, "terms.budgets", "{ acme = 5000 }", values::money),
            new TreeSet<>(names(values, "terms.exclude"))),
        new Terms.Search(values.whole("tiers", 1, MAX_TIERS), values.part("search.min-gain"), seed),
        new Terms.Scope(
            values.flag("floors.per-buyer"),
            values.whole("floors.max-rules", 0, ANY),
            values.whole("terms.ad-units", 0, ANY),
            values.whole("terms.max-deals", 0, ANY)));
  }

  static Settings read(
      CheckedConfig values,
      Map<String, Object> plain,
      boolean auctionAssumed,
      BinaryOperator<String> files) {
    long seed = values.seed("sample.seed");
    // These are read again from the summary. A bad date should stop the run before it starts.
    ContractTerms.read(values);
    return new Settings(
        InputSettings.read(values),
        new Sampling(
            values.whole("ad-units.top", 0, ANY),
            names(values, "ad-units.include"),
            values.whole("advertisers.top", 1, MAX_ADVERTISERS),
            values.rate("sample.rate"),
            values.whole("sample.min-auctions", 0, ANY),
            seed,
            values.whole("search.max-auctions", 100, 1_000_000),
            values.flag("held-out.enabled")),
        mechanisms(values),
        values.flag("proposal.enabled"),
        terms(values, seed),
        values.part("terms.fee"),
        byBuyer(values, "input.buyer-shading", "{ acme = 0.3 }", values::part),
        schedule(values),
        new Synthetic(
            values.whole("generate.ad-units", 1, 100_000),
            values.whole("generate.advertisers", 1, 1000),
            values.parsed("generate.first-day", "a date, such as 2026-01-05", LocalDate::parse),
            values.whole("generate.decimals", 2, 12),
            values.whole("generate.market", 0, ANY),
            values.flag("generate.fixed-values"),
            new Habits(
                values.part("generate.bid-shading"),
                values.part("generate.shading-spread"),
                values.part("generate.stray"),
                values.share("generate.ignore-floors"),
                values.part("generate.retreat"))),
        new Experimenting(
            running(values.text("experiment.file"), files),
            values.number(
                "experiment.share",
                "a share from 0.03 to 0.75",
                share -> share >= 0.03 && share <= 0.75),
            values.whole("experiment.max-bids", 1000, ANY)),
        currentFloors(values.text("floors.current"), files),
        auctionAssumed,
        plain);
  }

  private static ExperimentFile.@Nullable Stated running(
      String path, BinaryOperator<String> files) {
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

  private static @Nullable String currentFloors(String path, BinaryOperator<String> files) {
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
  private static List<String> names(CheckedConfig values, String key) {
    return values.list(key).stream().map(WholeNumberIds::plain).toList();
  }

  /** A group of settings whose keys are buyers' names. */
  private static Map<String, Double> byBuyer(
      CheckedConfig values, String group, String example, ToDoubleFunction<String> read) {
    Map<String, Double> figures = new TreeMap<>();
    values
        .named(group, example)
        .forEach((name, key) -> figures.put(WholeNumberIds.plain(name), read.applyAsDouble(key)));
    return figures;
  }

  private static List<Mechanism> mechanisms(CheckedConfig values) {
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

  private static Schedule schedule(CheckedConfig values) {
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
    return new Schedule(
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
