package dealsmith.job.replay;

import dealsmith.core.design.Mechanism;
import dealsmith.core.policy.Policy;
import dealsmith.core.shading.ShadingEstimate;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.sheet.CurrencySigns;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.MeasuredShading;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The policies in a sheet, a summary or a pinned summary, and what their prices assume.
 *
 * @param currency the code or sign of the prices' currency, or empty if the file names none
 * @param settings those of the run that wrote the file, as far as the file has them
 * @param shading the estimate that the run made, if any
 * @param measured the shadings that a plan was priced on, if an experiment measured them
 * @param adUnits the ad units to replay. A policy runs on those of them that it mentions
 * @param plan whether the proposal is a plan, with floors by buyer and offers in turn
 * @param asOffered the proposal's deals before the user's edits, as far as the file shows them
 * @param rows a sheet's rows, or null for a summary
 * @param warnings what the user should know about how the file's edits were read
 */
public record DealsFile(
    String currency,
    Map<String, Object> settings,
    @Nullable ShadingEstimate shading,
    List<MeasuredShading> measured,
    List<AdUnitScope> adUnits,
    Policy proposal,
    boolean plan,
    Policy asOffered,
    Map<Mechanism, Policy> mechanisms,
    @Nullable List<SheetRow> rows,
    List<String> warnings) {

  /** Where a design starts when there are no earlier offers. */
  public static final DealsFile NONE =
      new DealsFile(
          "",
          Map.of(),
          null,
          List.of(),
          List.of(),
          Policy.NO_OFFERS,
          false,
          Policy.NO_OFFERS,
          Map.of(),
          List.of(),
          List.of());

  /**
   * An ad unit of the file.
   *
   * @param members the log's ad units, if this is a package of them
   * @param buyers a summary's top buyers, or only the buyers that have a deal in a sheet
   */
  record AdUnitScope(String name, @Nullable List<String> members, List<String> buyers) {}

  /**
   * The names in a sheet's row.
   *
   * @param where the file and the row's number, to start a message with
   * @param payment what the row says that the deal costs, or not a number
   */
  record SheetRow(String where, String adUnit, String buyer, double payment) {}

  /** Reads a sheet or a summary, with the user's edits. */
  public static DealsFile read(Storage storage, Path file) {
    String name = Storage.shown(file);
    String text = SummaryReader.text(storage, file);
    if (!name.endsWith(".json") && !text.stripLeading().startsWith("{")) {
      return new DealsSheet(name, text).read();
    }
    List<String> warnings = new ArrayList<>();
    Summary summary = SummaryReader.parseEdited(name, text, warnings::add);
    return StoredPolicies.of(name, summary, List.of(Mechanism.values()), warnings);
  }

  /** The same for {@code offer --deals}, which takes a sheet of offers and no other file. */
  public static DealsFile readOffers(Storage storage, Path file) {
    DealsFile read = read(storage, file);
    if (!read.hasOffers() || !read.isSheet()) {
      throw DealsmithException.input(
          Storage.shown(file)
              + " is not a sheet with a status column. Give --deals the offers.csv of an earlier"
              + " run.");
    }
    return read;
  }

  /** The proposal alone of a summary that has been read, under a name for messages. */
  public static DealsFile proposedBy(String name, Summary summary) {
    return StoredPolicies.of(name, summary, List.of(), List.of());
  }

  /** The settings to replay under: the user's, then the file's, then its command's defaults. */
  public Settings settingsUnder(SettingsLoader given) {
    return (plan ? given.forPlan() : hasOffers() ? given.forOffers() : given).loadAfter(settings);
  }

  /** Has a run take the shadings that the file's run found, unless the user set others. */
  public void assumeIn(RunContext run) {
    run.assumptions().useEstimate(shading);
    if (!measured.isEmpty()
        && run.settings().input().shading() == 0
        && run.settings().buyerShading().equals(StoredAssumptions.byBuyer(measured))) {
      run.assumptions().measured(measured, true);
    }
  }

  /** A log in this file's segments, whatever their sizes there. Only a summary names them all. */
  public LogProfile itsSegmentsOf(LogProfile log) {
    return log.keeping(adUnits.stream().map(AdUnitScope::name).toList(), !isSheet());
  }

  public boolean isSheet() {
    return rows != null;
  }

  /** Whether any buyer has signed its offer. */
  public boolean hasSigned() {
    return !proposal.buyers(Policy.Status.SIGNED).isEmpty();
  }

  /** Whether the proposal's deals are offers, which a buyer may decline. */
  public boolean hasOffers() {
    return proposal.offers() != null;
  }

  /**
   * Checks a sheet against the log that new offers are designed on. A sent or signed deal must be
   * found there, since the other offers are priced on what it takes.
   */
  public void checkForDesign(LogProfile profile, RunContext run) {
    Set<String> kept = new TreeSet<>(proposal.buyers(Policy.Status.SIGNED));
    kept.addAll(proposal.buyers(Policy.Status.SENT));
    check(profile, run, row -> kept.contains(row.buyer) || isForeignTo(profile));
  }

  /** Checks the file against a log to replay it on, which must have one of a sheet's ad units. */
  void checkForReplay(LogProfile profile, RunContext run) {
    check(profile, run, row -> isForeignTo(profile));
  }

  /** Checks the file against one day's log, where whatever is missing may just be quiet. */
  public void checkForNight(LogProfile profile, RunContext run) {
    check(profile, run, row -> false);
  }

  private boolean isForeignTo(LogProfile profile) {
    return profile.adUnits().stream()
        .noneMatch(unit -> adUnits.stream().anyMatch(own -> own.name.equals(unit.name())));
  }

  /**
   * Passes on the file's warnings, refuses another currency, and names each row of a sheet whose ad
   * unit or buyer the log lacks. That may be a slip or just a quiet day, so it is only a warning,
   * unless the row is needed.
   */
  private void check(LogProfile profile, RunContext run, Predicate<SheetRow> needed) {
    warnings.forEach(run::warn);
    String log = profile.log().name();
    if (!currency.isEmpty() && !CurrencySigns.canMean(currency, profile.currency())) {
      throw DealsmithException.input(
          "The deals are priced in "
              + currency
              + ", but "
              + log
              + " is in "
              + profile.currency()
              + ". Set input.currency to "
              + (currency.length() == 3 ? currency : "that currency's code")
              + ", with input.currency-rates if need be.");
    }
    if (rows == null || rows.isEmpty()) {
      return;
    }
    List<String> logged = profile.adUnits().stream().map(UnitEstimate::name).toList();

    Set<String> bidding =
        profile.sampler().bidding(rows.stream().map(SheetRow::buyer).collect(Collectors.toSet()));
    for (SheetRow row : rows) {
      String fault;
      if (!logged.contains(row.adUnit)) {
        fault =
            "ad_unit is "
                + RowCounts.brief(row.adUnit)
                + ", which "
                + log
                + " does not have. Its own are "
                + Figures.some(logged)
                + ". Check the name, and set ad-units.packages if it is a package.";
      } else if (!bidding.contains(row.buyer)) {
        fault =
            "advertiser is "
                + RowCounts.brief(row.buyer)
                + ", who has no bid in "
                + log
                + ". Check the name.";
      } else {
        continue;
      }
      if (needed.test(row)) {
        throw DealsmithException.input(
            row.where + ": " + fault + " If the name is right, use a log that has it.");
      }
      run.warn(row.where + ": " + fault);
    }
  }
}
