package dealsmith.job;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.output.report.Report;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.LoggedResults;
import dealsmith.job.settings.Settings;
import dealsmith.job.study.Findings;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Puts what a run read, assumed and found together as its summary. */
public final class Summaries {
  private Summaries() {}

  /** The summary of a run so far. */
  public static Summary of(
      RunContext run,
      LogProfile profile,
      Findings findings,
      @Nullable Night night,
      @Nullable String fingerprint) {
    Assumptions assumed = run.assumptions();
    Settings settings = assumed.settings();
    ShadingEstimate shading = assumed.estimate();
    LoggedResults logged = new LoggedResults(assumed.today(profile));
    RowCounts tally = profile.tally();
    LogFiles files = profile.log().files();
    settings.requireFloorsRate(profile.currency());
    Summary summary =
        new Summary(
            Summary.FORMAT_VERSION,
            new Summary.Run(
                RunContext.version(),
                UUID.randomUUID().toString(),
                run.command(),
                run.started().toString(),
                profile.log().name(),
                files.files().size(),
                files.ignored(),
                profile.skipped().stream()
                    .map(file -> new Summary.SkippedFile(file.file(), file.reason()))
                    .toList(),
                tally.examples().stream()
                    .map(
                        row ->
                            new Summary.RejectedRow(
                                row.file(), row.row(), row.reason().id(), row.text()))
                    .toList(),
                run.seconds(),
                fingerprint),
            settings.values(),
            new Summary.Input(
                tally.rows(),
                tally.bids(),
                tally.counts(true),
                tally.counts(false),
                profile.skipped().size(),
                profile.adUnits().size(),
                profile.currency(),
                profile.medianBid(),
                settings.input().firstPrice() ? "first-price" : "second-price",
                (settings.auctionAssumed() && !profile.showsAuction()) ? true : null,
                shading == null ? null : shading.overall(),
                shading == null ? null : shading.byBuyer(),
                logged.floors(),
                settings.narrowedTo(),
                settings.currentFloors(),
                profile.period(),
                assumed.measured(),
                assumed.whatIf() ? true : null),
            run.warnings(),
            logged.addedTo(findings.adUnits()),
            findings.heldOut(),
            findings.offers(),
            findings.shading().gains(),
            findings.shading().firstPrice(),
            findings.shading().experiment(),
            night,
            findings.steps(),
            findings.negotiation());
    return summary.withWarnings(new Report(summary).fileWarnings());
  }
}
