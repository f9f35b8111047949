package dealsmith.result;

/**
 * A trial of each ad unit's {@code floor_alone} against today's auction, which tells the expected
 * gain from nothing with a two-sided test at 5% and a power of 80%.
 *
 * @param controlShare the share of traffic that keeps today's floors, in whole points
 * @param auctions how many the studied ad units need in all, both arms together
 * @param logs those auctions as a multiple of the log's own
 * @param gain what the floors are expected to gain over the whole log
 */
public record Experiment(double controlShare, long auctions, double logs, double gain) {
  /** An experiment that needs more than this many times the log's auctions would never finish. */
  public static final double MOST_LOGS = 100;

  /** Whether the floors' gain is large enough to be measured in a time that anyone would wait. */
  public boolean worthRunning() {
    return logs <= MOST_LOGS;
  }
}
