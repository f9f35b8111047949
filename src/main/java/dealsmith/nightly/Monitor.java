package dealsmith.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.report.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import dealsmith.sample.Survey;
import dealsmith.study.RunLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares a new day with what came before it. */
final class Monitor {
  private Monitor() {}

  /** Warns if the volume or the median bid rose or fell by more than the factor. */
  static void checkJumps(Night before, Survey today, double factor, RunLog run) {
    checkJump(
        "The volume of bids",
        (double) before.bids(),
        (double) today.tally().bids(),
        before.date(),
        factor,
        run);
    checkJump("The median bid", before.medianBid(), today.medianBid(), before.date(), factor, run);
  }

  private static void checkJump(
      String what, double before, double now, String date, double factor, RunLog run) {
    if (now > factor * before || before > factor * now) {
      run.warn(
          what
              + " jumped from "
              + Figures.digits(before, 10)
              + " on "
              + date
              + " to "
              + Figures.digits(now, 10)
              + ". Check that the day is complete, and that the log's units have not changed.");
    }
  }

  /**
   * Promised against delivered, for each ad unit of the signed summary that still has auctions.
   *
   * @param replayed those ad units, in the same order, replayed on the new day
   * @param fresh the ad units of the new day's own proposal
   */
  static List<Night.Delivery> deliveries(
      Summary signed, List<AdUnit> replayed, List<AdUnit> fresh) {
    List<Night.Delivery> deliveries = new ArrayList<>();
    for (int i = 0; i < replayed.size(); i++) {
      AdUnit unit = replayed.get(i);
      AdUnit before = signed.adUnits().get(i);
      Proposal promised = before.proposal();
      Proposal delivered = unit.proposal();
      if (promised == null || delivered == null) {
        continue;
      }
      double offered =
          promised.impressions() > 0
              ? promised.impressions()
              : (double) before.auctions() / before.sampleRate();
      double volume = offered > 0 ? delivered.impressions() / offered : 1;
      List<Deal> now =
          fresh.stream()
              .filter(other -> other.adUnit().equals(unit.adUnit()))
              .map(AdUnit::proposal)
              .filter(Objects::nonNull)
              .flatMap(proposal -> proposal.deals().stream())
              .toList();
      deliveries.add(
          new Night.Delivery(
              unit.adUnit(),
              volume * promised.revenue(),
              volume * (promised.revenue() - promised.today()),
              delivered,
              holders(delivered.deals().stream().filter(Deal::buyerLostMoney)),
              holders(
                  delivered.deals().stream()
                      .filter(deal -> requireNonNull(unit.vanished()).contains(deal.advertiser()))),
              holders(Stream.concat(promised.deals().stream(), now.stream())).stream()
                  .map(
                      name ->
                          new Night.PriceMove(
                              name, meanPrice(promised.deals(), name), meanPrice(now, name)))
                  .toList()));
    }
    return deliveries;
  }

  private static List<String> holders(Stream<Deal> deals) {
    return deals.map(Deal::advertiser).distinct().sorted().toList();
  }

  /** An advertiser's price, over its tiers by the impressions of each. */
  private static @Nullable Double meanPrice(List<Deal> deals, String advertiser) {
    List<Deal> own = deals.stream().filter(deal -> deal.advertiser().equals(advertiser)).toList();
    double impressions = own.stream().mapToDouble(Deal::impressions).sum();
    if (own.size() < 2 || impressions == 0) {
      return own.isEmpty() ? null : own.get(0).price();
    }
    return own.stream().mapToDouble(deal -> deal.price() * deal.impressions()).sum() / impressions;
  }
}
