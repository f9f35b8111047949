package dealsmith.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of a run, as {@code summary.json} holds it. Money is in currency units for the whole
 * log; prices are CPMs. {@code docs/reference/files.md} explains every field.
 *
 * @param run all that may differ between two runs on the same input
 * @param heldOut the held-out gain of all ad units together
 * @param offers largest payment first; absent unless the proposal is made of offers
 * @param night only from {@code nightly}
 * @param steps what to do, in order; absent unless the result is a plan
 * @param negotiation absent unless the run was given a sheet of offers
 */
public record Summary(
    int formatVersion,
    Run run,
    Map<String, Object> settings,
    Input input,
    List<String> warnings,
    List<AdUnit> adUnits,
    Proposal.@Nullable HeldOut heldOut,
    @Nullable List<Offer> offers,
    @Nullable List<FirstPrice.Rescored> gainByShading,
    @Nullable FirstPrice firstPrice,
    @Nullable Experiment experiment,
    @Nullable Night night,
    @Nullable List<Step> steps,
    @Nullable Negotiation negotiation) {
  /** The format that this release writes, and the newest that it reads. */
  public static final int FORMAT_VERSION = 1;

  /** The same summary with more warnings. */
  public Summary withWarnings(List<String> more) {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(more);
    return new Summary(
        formatVersion,
        run,
        settings,
        input,
        List.copyOf(all),
        adUnits,
        heldOut,
        offers,
        gainByShading,
        firstPrice,
        experiment,
        night,
        steps,
        negotiation);
  }

  /**
   * The circumstances of a run.
   *
   * @param fingerprint from {@code nightly}: a digest of the files and settings behind the result
   */
  public record Run(
      String version,
      String id,
      String command,
      String started,
      String input,
      int files,
      int ignoredFiles,
      List<SkippedFile> skippedFiles,
      List<RejectedRow> rejectedExamples,
      Map<String, Double> seconds,
      @Nullable String fingerprint) {}

  /** A damaged file that was left out. */
  public record SkippedFile(String file, String reason) {}

  /** One of the first few rejected rows. */
  public record RejectedRow(String file, long row, String reason, String text) {}

  /**
   * What the log held: {@code rows} is {@code bids} plus all rejected and filtered rows.
   *
   * @param auctionAssumed true if no setting or preset named the auction
   * @param loggedFloors for every ad unit of the log, in name order
   * @param narrowedTo the condition of the user's own that the rows were filtered by
   * @param currentFloors the text of the Prebid floors file that {@code floors.current} named
   * @param period absent where the log has no times or day folders, and {@code input.days} is not
   *     set
   * @param measuredShading what an experiment in this log showed of each buyer, largest first
   * @param whatIf true if the figures rest on a shading that was set or estimated, and not measured
   */
  public record Input(
      long rows,
      long bids,
      Map<String, Long> rejected,
      Map<String, Long> filtered,
      int skippedFiles,
      int adUnits,
      String currency,
      double medianBid,
      String auction,
      @Nullable Boolean auctionAssumed,
      @Nullable Double estimatedShading,
      @Nullable Map<String, Double> estimatedShadingByAdvertiser,
      @Nullable List<LoggedFloor> loggedFloors,
      @Nullable String narrowedTo,
      @Nullable String currentFloors,
      @Nullable Period period,
      @Nullable List<MeasuredShading> measuredShading,
      @Nullable Boolean whatIf) {}
}
