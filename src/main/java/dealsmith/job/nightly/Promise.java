package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.replay.RecordedPolicy;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The deals and floors that a night is held against, and what they were to earn.
 *
 * @param source the date of the proposal, or {@link Night#PINNED}
 * @param units by the name of the ad unit. A sheet promises nothing, and has none
 */
record Promise(String source, DealsFile file, Map<String, Unit> units) {
  /**
   * One ad unit's part.
   *
   * @param impressions how many were offered where it earned that revenue and gain
   * @param prices each buyer's mean deal price, as a CPM
   */
  record Unit(double impressions, double revenue, double gain, Map<String, Double> prices) {
    static final Unit NONE = new Unit(0, 0, 0, Map.of());
  }

  /** A summary's proposal. */
  static Promise of(String source, Summary summary) {
    Map<String, Unit> units = new HashMap<>();
    for (AdUnit unit : summary.adUnits()) {
      Proposal proposal = unit.proposal();
      if (proposal != null) {
        double impressions =
            proposal.impressions() > 0 || unit.auctions() == 0
                ? proposal.impressions()
                : (double) unit.auctions() / unit.sampleRate();
        units.putIfAbsent(
            WholeNumberIds.plain(unit.adUnit()),
            new Unit(
                impressions,
                proposal.revenue(),
                proposal.revenue() - proposal.today(),
                meanPrices(proposal.deals())));
      }
    }
    return new Promise(source, DealsFile.proposedBy("The proposal of " + source, summary), units);
  }

  /**
   * What a stored night was held against, from its own record, since the pinned file may be long
   * gone.
   */
  static Promise recordedIn(Summary stored) {
    Night night = requireNonNull(stored.night());
    Map<String, Unit> units = new HashMap<>();
    for (Night.Delivery delivery : night.deliveries()) {
      Map<String, Double> prices = new TreeMap<>();
      delivery.priceMoves().stream()
          .filter(move -> move.before() != null)
          .forEach(move -> prices.put(move.advertiser(), requireNonNull(move.before())));
      units.putIfAbsent(
          WholeNumberIds.plain(delivery.adUnit()),
          new Unit(
              delivery.delivered().impressions(),
              delivery.promisedRevenue(),
              delivery.promisedGain(),
              prices));
    }
    return new Promise(requireNonNull(night.replayed()), RecordedPolicy.of(stored), units);
  }

  boolean isPinned() {
    return source.equals(Night.PINNED);
  }

  Night.PricedOn pricedOn() {
    return new Night.PricedOn(
        file.settings(), file.shading() == null ? null : file.shading().overall());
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
