package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.job.replay.DealsFile;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The deals that a night replays, and what they were to earn.
 *
 * @param source the date of the proposal, or {@link Night#PINNED}
 * @param units by the name of the ad unit
 */
record Promise(String source, DealsFile file, Map<String, Unit> units, Night.PricedOn pricedOn) {
  /**
   * One ad unit's part.
   *
   * @param stored the proposal as its summary has it
   * @param impressions how many were offered where it earned that revenue and gain
   * @param prices each buyer's mean deal price, as a CPM
   */
  record Unit(
      Proposal stored,
      double impressions,
      double revenue,
      double gain,
      Map<String, Double> prices) {}

  /** A summary's proposal. */
  static Promise of(String source, Summary summary) {
    return new Promise(
        source,
        DealsFile.proposedBy("The proposal of " + source, summary),
        summary.adUnits().stream()
            .filter(unit -> unit.proposal() != null)
            .collect(
                Collectors.toMap(
                    unit -> WholeNumberIds.plain(unit.adUnit()),
                    Promise::proposed,
                    (first, same) -> first)),
        pricedOn(summary));
  }

  private static Night.PricedOn pricedOn(Summary summary) {
    return new Night.PricedOn(summary.settings(), summary.input().estimatedShading());
  }

  private static Unit proposed(AdUnit unit) {
    Proposal proposal = requireNonNull(unit.proposal());
    return new Unit(
        proposal,
        proposal.impressions() > 0
            ? proposal.impressions()
            : (double) unit.auctions() / unit.sampleRate(),
        proposal.revenue(),
        proposal.revenue() - proposal.today(),
        meanPrices(proposal.deals()));
  }

  /** What a stored night replayed, from its own record, since the pinned file may be long gone. */
  static Promise recordedIn(Summary stored) {
    Night night = requireNonNull(stored.night());
    return new Promise(
        requireNonNull(night.replayed()),
        DealsFile.replayedBy(stored),
        night.deliveries().stream()
            .collect(
                Collectors.toMap(
                    delivery -> WholeNumberIds.plain(delivery.adUnit()),
                    Promise::recorded,
                    (first, same) -> first)),
        Objects.requireNonNullElse(night.pinned(), pricedOn(stored)));
  }

  private static Unit recorded(Night.Delivery delivery) {
    Proposal delivered = delivery.delivered();
    return new Unit(
        delivered,
        delivered.impressions(),
        delivery.promisedRevenue(),
        delivery.promisedGain(),
        delivery.priceMoves().stream()
            .filter(move -> move.before() != null)
            .collect(
                Collectors.toMap(
                    Night.PriceMove::advertiser, move -> requireNonNull(move.before()))));
  }

  /** The shading that was estimated for the deals, if any was. */
  @Nullable ShadingEstimate shading() {
    Double overall = pricedOn.estimatedShading();
    return overall == null ? null : new ShadingEstimate(overall, Map.of());
  }

  /** Each buyer's mean price over its deals, weighted by their impressions. */
  static Map<String, Double> meanPrices(List<Deal> deals) {
    Map<String, Double> prices = new TreeMap<>();
    deals.stream()
        .collect(Collectors.groupingBy(Deal::advertiser))
        .forEach((advertiser, own) -> prices.put(advertiser, meanPrice(own)));
    return prices;
  }

  private static double meanPrice(List<Deal> own) {
    double impressions = own.stream().mapToDouble(Deal::impressions).sum();
    return own.size() > 1 && impressions > 0
        ? own.stream().mapToDouble(deal -> deal.price() * deal.impressions()).sum() / impressions
        : own.get(0).price();
  }
}
