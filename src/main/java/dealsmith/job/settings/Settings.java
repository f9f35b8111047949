package dealsmith.job.settings;

import com.typesafe.config.ConfigValueFactory;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Terms;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Bidders;
import dealsmith.io.config.CheckedConfig;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.output.floors.FloorsFile;
import java.io.Serializable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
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
}
