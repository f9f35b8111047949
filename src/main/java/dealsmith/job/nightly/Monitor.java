package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Compares a new day with what came before it. */
final class Monitor {
  private Monitor() {}

  /** Says so if the volume or the median bid rose or fell by more than the factor. */
  static List<String> jumps(Night before, long bids, double medianBid, double factor) {
    return Stream.concat(
            jump(
                "The volume of bids", (double) before.bids(), (double) bids, before.date(), factor),
            jump("The median bid", before.medianBid(), medianBid, before.date(), factor))
        .toList();
  }

  private static Stream<String> jump(
      String what, double before, double now, String date, double factor) {
    return now > factor * before || before > factor * now
        ? Stream.of(
            what
                + " jumped from "
                + Figures.digits(before, 10)
                + " on "
                + date
                + " to "
                + Figures.digits(now, 10)
                + ". Check that the day is complete, and that the log's units have not changed.")
        : Stream.empty();
  }

  /**
   * Promised against delivered, for each ad unit of the promise that still has auctions.
   *
   * @param replayed those ad units, in the same order, replayed on the new day
   * @param fresh the ad units of the new day's own proposal
   */
  static List<Night.Delivery> deliveries(
      Promise promise, List<AdUnit> replayed, List<AdUnit> fresh) {
    List<Night.Delivery> deliveries = new ArrayList<>();
    for (int i = 0; i < replayed.size(); i++) {
      AdUnit unit = replayed.get(i);
      Promise.Unit promised = promise.units().get(i);
      Proposal delivered = unit.proposal();
      if (delivered == null) {
        continue;
      }
      double volume =
          promised.impressions() > 0 ? delivered.impressions() / promised.impressions() : 1;
      Map<String, Double> now =
          Promise.meanPrices(
              fresh.stream()
                  .filter(other -> other.adUnit().equals(unit.adUnit()))
                  .map(AdUnit::proposal)
                  .filter(Objects::nonNull)
                  .flatMap(proposal -> proposal.deals().stream())
                  .toList());
      deliveries.add(
          new Night.Delivery(
              unit.adUnit(),
              volume * promised.revenue(),
              volume * promised.gain(),
              delivered,
              holders(delivered.deals().stream().filter(Deal::buyerLostMoney)),
              holders(
                  delivered.deals().stream()
                      .filter(deal -> requireNonNull(unit.vanished()).contains(deal.advertiser()))),
              Stream.concat(promised.prices().keySet().stream(), now.keySet().stream())
                  .distinct()
                  .sorted()
                  .map(
                      name -> new Night.PriceMove(name, promised.prices().get(name), now.get(name)))
                  .toList()));
    }
    return deliveries;
  }

  private static List<String> holders(Stream<Deal> deals) {
    return deals.map(Deal::advertiser).distinct().sorted().toList();
  }
}
