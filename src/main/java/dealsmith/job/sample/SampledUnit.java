package dealsmith.job.sample;

import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import java.util.List;
import java.util.Optional;

/**
 * One ad unit's sample.
 *
 * @param roster its top advertisers, as its markets number them
 * @param vanished those of them with no bid above 0 in the log
 * @param rate the share of the log's auctions that {@code design} holds
 */
public record SampledUnit(
    String name,
    Roster roster,
    List<String> vanished,
    double rate,
    Market design,
    List<Fold> heldOut) {
  /**
   * Auctions to score on.
   *
   * @param refit where the log has too few auctions outside the sample: the half to design on
   *     again, {@code test} being the other
   */
  public record Fold(Market test, Optional<Market> refit) {}
}
