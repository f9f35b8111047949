package dealsmith.core.shading;

import dealsmith.core.market.Roster;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The shading that would make a first-price log's bids sensible.
 *
 * @param overall the part of the winning bids' values that their buyers hold back
 * @param byBuyer each top buyer's own, if it won anything or came close
 */
public record ShadingEstimate(double overall, Map<String, Double> byBuyer) {
  /**
   * Above this, the likelier cause is that buyers bid against rivals that the log does not show.
   */
  public static final double MAX_PLAUSIBLE = 0.7;

  /**
   * One ad unit's part in an estimate.
   *
   * @param rate the share of the ad unit's auctions that {@code sums} covers
   */
  public record Unit(Roster roster, double rate, CloseWins sums) {}

  /**
   * The estimate over some ad units, or none if nobody bid. A buyer has one shading on all ad units
   * where it is a top buyer. All other bids share one.
   */
  public static Optional<ShadingEstimate> of(List<Unit> units) {
    Map<String, Wins> named = new TreeMap<>();
    Wins others = Wins.NONE;
    for (Unit unit : units) {
      for (int buyer = 0; buyer < unit.roster.size(); buyer++) {
        named.merge(unit.roster.buyer(buyer), unit.sums.of(buyer).over(unit.rate), Wins::plus);
      }
      others = others.plus(unit.sums.of(unit.roster.size()).over(unit.rate));
    }
    List<Wins> winners =
        Stream.concat(named.values().stream(), Stream.of(others))
            .filter(wins -> wins.asLogged() > 0)
            .toList();
    if (winners.isEmpty()) {
      return Optional.empty();
    }
    double bids = winners.stream().mapToDouble(Wins::asLogged).sum();
    double values =
        winners.stream().mapToDouble(wins -> wins.asLogged() / (1 - wins.shading())).sum();
    Map<String, Double> byBuyer = new TreeMap<>();
    named.forEach(
        (name, wins) -> {
          if (wins.raised() > 0) {
            byBuyer.put(name, wins.shading());
          }
        });
    return Optional.of(new ShadingEstimate(1 - bids / values, byBuyer));
  }
}
