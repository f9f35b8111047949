package dealsmith.job.replay;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.job.offer.Negotiation;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code replay --deals} names: a summary, or a sheet of deals.
 *
 * @param currency that of the prices, or empty if the file names none
 * @param settings those of the run that wrote it, as far as the file has them
 * @param offers where their negotiation stands, if the deals are offers
 * @param listsAdvertisers whether its ad units have all their top advertisers, or only the holders
 * @param shading the estimate that the run made, if any
 */
public record DealsFile(
    String currency,
    Map<String, Object> settings,
    List<AdUnit> adUnits,
    boolean listsAdvertisers,
    Optional<Negotiation> offers,
    @Nullable ShadingEstimate shading) {
  public DealsFile {
    adUnits = adUnits.stream().map(StoredNames::plain).toList();
  }

  /** Reads either kind, with the user's edits. */
  public static DealsFile read(Storage storage, Path file, Consumer<String> warnings) {
    String name = Storage.shown(file);
    String text = SummaryReader.text(storage, file);
    if (!name.endsWith(".json") && !text.stripLeading().startsWith("{")) {
      return DealsSheet.read(name, text, warnings);
    }
    Summary summary = SummaryReader.parseEdited(name, text, warnings);
    return new DealsFile(
        summary.input().currency(),
        summary.settings(),
        summary.adUnits(),
        true,
        offersOf(name, summary),
        shading(name, summary.input()));
  }

  /** A summary's offers. Their lines only repeat its deals, so an edit to one alone is refused. */
  public static Optional<Negotiation> offersOf(String name, Summary summary) {
    Optional<Negotiation> offers =
        Optional.ofNullable(summary.offers()).map(all -> Negotiation.of(name, all));
    for (Negotiation.Line line : offers.map(Negotiation::lines).orElse(List.of())) {
      List<Deal> deals =
          summary.adUnits().stream()
              .filter(unit -> unit.adUnit().equals(line.adUnit()))
              .flatMap(unit -> Stream.ofNullable(unit.proposal()))
              .flatMap(proposal -> proposal.deals().stream())
              .filter(deal -> deal.advertiser().equals(line.advertiser()))
              .toList();
      if (!deals.isEmpty()
          && deals.stream()
              .allMatch(
                  deal ->
                      unedited(deal)
                          && (deal.price() != line.price()
                              || deal.minShare() != line.minShare()))) {
        throw DealsmithException.input(
            line.where()
                + ": price or min_share was changed under offers, which only reports. Edit"
                + " offers.csv, or the deals of the ad unit's proposal.");
      }
    }
    return offers;
  }

  private static boolean unedited(Deal deal) {
    return Math.abs(deal.price() * deal.impressions() / 1000 - deal.payment())
            <= 1e-9 * deal.payment()
        && Math.abs(deal.minShare() * deal.reach() - deal.minImpressions()) <= 1e-9 * deal.reach();
  }

  /** The same for {@code offer --deals}, which takes a sheet of offers and no other file. */
  public static DealsFile readOffers(Storage storage, Path file) {
    DealsFile read = read(storage, file, warning -> {});
    if (read.offers.isEmpty() || read.listsAdvertisers) {
      throw DealsmithException.input(
          Storage.shown(file)
              + " is not a sheet with a status column. Give --deals the offers.csv of an earlier"
              + " run.");
    }
    return read;
  }

  private static @Nullable ShadingEstimate shading(String name, Summary.Input input) {
    Double overall = input.estimatedShading();
    if (overall != null && !(overall >= 0 && overall <= ShadingEstimate.MAX_PLAUSIBLE)) {
      throw DealsmithException.input(
          "The summary "
              + name
              + " is damaged: input.estimated_shading is "
              + overall
              + ", and should be from 0 to "
              + ShadingEstimate.MAX_PLAUSIBLE
              + ". Restore it.");
    }
    return overall == null
        ? null
        : new ShadingEstimate(
            overall, Objects.requireNonNullElse(input.estimatedShadingByAdvertiser(), Map.of()));
  }
}
