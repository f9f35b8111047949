package dealsmith.job.inspect;

import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.sample.UnitTotals;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Signs that a log does not mean what it seems to. */
public final class LogWarnings {
  private static final double MANY_ZEROS = 0.02;
  private static final double MANY_REPEATS = 0.05;
  private static final int ENOUGH_ROWS = 200;
  private static final int ENOUGH_AUCTIONS = 20;
  private static final Pattern SPACING = Pattern.compile("[\\s\\p{Cc}\\p{Cf}]");

  /** Real bids trail off towards 0, so a lowest bid this near the mean was probably cut off. */
  private static final double SHARP_EDGE = 0.25;

  private LogWarnings() {}

  /** Warns about a log as a whole, and about the given ad units of it. */
  public static void check(LogProfile profile, List<UnitEstimate> units, RunContext run) {
    profile.tally().warnings().forEach(run::warn);
    long rejected = profile.tally().rejected();
    if (rejected > 0) {
      run.warn(
          "Rejected "
              + Figures.count(rejected, "row")
              + " "
              + profile.tally().counts(true)
              + ". run.rejected_examples in summary.json shows the first few.");
    }
    run.warn(
        "Damaged files were skipped, so volumes and money are too low",
        profile.skipped().stream()
            .map(file -> file.file().substring(file.file().lastIndexOf('/') + 1))
            .toList(),
        "");
    checkLookalikes("Ad units", profile.adUnits().stream().map(UnitEstimate::name).toList(), run);
    run.warn(
        "Patterns of ad-units.packages match no ad unit of the log",
        run.settings().input().packages().unmatched(profile.packaged()),
        "Check their spelling and case.");
    PaidWarnings.check(profile, run);
    PriceWarnings.check(profile, run);
    new SaleWarnings(profile, units, run).check();
    checkFleetingAdUnits(profile, run);
    checkSegments(profile, run);
    run.warn(
        "Bids under the floor seem to be missing or logged as zero in",
        names(units, unit -> censored(unit.totals())),
        "The log then says nothing about demand under the floor, so low reserves and cheap deals"
            + " are undervalued.");
    run.warn(
        "Advertisers often have several rows in one auction in",
        names(
            units,
            unit -> unit.sampled().repeats() > MANY_REPEATS * (double) unit.sampled().rows()),
        "Only the highest counts. If one id covers several slots or days, list the column that"
            + " tells them apart in input.columns.auction-id.");
    run.warn(
        "No auction has more than one bid in",
        names(
            units,
            unit ->
                unit.sampled().rows() >= ENOUGH_AUCTIONS
                    && unit.sampled().auctions() == unit.sampled().rows()),
        "If the log holds only winners, or input.columns.auction-id names a bid id, today's revenue"
            + " and the gain are wrong.");
  }

  private static void checkSegments(LogProfile profile, RunContext run) {
    InputSettings.Segments split = profile.settings().input().segments();
    if (!split.columns().isEmpty()
        && profile.adUnits().stream().allMatch(unit -> profile.segment(unit.name()) == null)) {
      run.warn(
          "ad-units.split-by splits no ad unit, since no segment has a value in every column and "
              + Figures.count(split.minAuctions(), "sampled auction")
              + ". Split by fewer columns, read more days, or lower ad-units.min-segment.");
    }
    if (profile.tornShare() > 0) {
      run.warn(
          "The bids of some auctions differ in the columns of ad-units.split-by. Each such auction"
              + " counts whole in one segment, that of the first value in name order.");
    }
  }

  private static void checkFleetingAdUnits(LogProfile profile, RunContext run) {
    List<String> fleeting =
        names(profile.adUnits(), unit -> unit.auctions() > 0 && unit.auctions() < 1.5);
    double auctions = profile.adUnits().stream().mapToDouble(UnitEstimate::auctions).sum();
    if (fleeting.size() >= ENOUGH_AUCTIONS && fleeting.size() > auctions / 4) {
      run.warn(
          "Many ad units have a single auction each, as if a new name were made up for each page"
              + " view",
          fleeting,
          "Set input.columns.ad-unit to a lasting name, such as the gpid, or join them with"
              + " ad-units.packages.");
    }
  }

  /** Warns of names that differ only in case, spacing or Unicode form, since they count apart. */
  public static void checkLookalikes(String what, List<String> names, RunContext run) {
    Map<String, List<String>> alike =
        names.stream()
            .collect(
                Collectors.groupingBy(
                    name ->
                        SPACING
                            .matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
                            .replaceAll("")
                            .toLowerCase(Locale.ROOT),
                    TreeMap::new,
                    Collectors.toList()));
    run.warn(
        what + " look alike but are counted apart",
        alike.values().stream()
            .filter(group -> group.size() > 1)
            .map(group -> "'" + String.join("' and '", group) + "'")
            .toList(),
        "If they are the same, spell them one way in the log.");
  }

  private static boolean censored(UnitTotals totals) {
    long positive = totals.rows() - totals.zeros();
    return positive > 0
        && ((totals.floored() > 0 && totals.underFloor() == 0)
            || (totals.rows() >= ENOUGH_ROWS
                && totals.underFloor() == 0
                && (totals.zeros() > MANY_ZEROS * (double) totals.rows()
                    || totals.lowestBid() > SHARP_EDGE * totals.bids() / (double) positive)));
  }

  private static List<String> names(List<UnitEstimate> units, Predicate<UnitEstimate> test) {
    return units.stream().filter(test).map(UnitEstimate::name).toList();
  }
}
