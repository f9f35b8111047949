package dealsmith.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the log says that an ad unit sold. Money and impressions are for the whole log.
 *
 * @param revenue what the auction earned; absent if the log has no payments
 * @param impressions what the auction sold; absent if the log names no winners
 * @param byAdvertiser what each buyer bought in the auction; absent if the log has no payments
 * @param committed what went to bids that do not compete on price, and is not in the market
 * @param deals the deals that buyers already have here, largest first
 * @param exact false if the figures were scaled up from a sample, and not counted over every row
 * @param check absent if the log names no winners
 */
public record Observed(
    @Nullable Double revenue,
    @Nullable Double impressions,
    @Nullable Map<String, Bought> byAdvertiser,
    Sold committed,
    List<ExistingDeal> deals,
    boolean exact,
    @Nullable Check check) {
  /** Some sales, in all and by buyer. */
  public record Sold(double revenue, double impressions, Map<String, Bought> byAdvertiser) {}

  /** One buyer's spend, impressions and average CPM. */
  public record Bought(double revenue, double impressions, double cpm) {}

  /**
   * One buyer's bids under one deal.
   *
   * @param id absent for committed bids that name no deal
   * @param committed false for a private auction, whose sales count among the auction's
   * @param own whether these are the publisher's own campaigns
   * @param price the average CPM paid; absent if nothing was
   */
  public record ExistingDeal(
      String advertiser,
      @Nullable String id,
      boolean committed,
      boolean own,
      @Nullable Double price,
      double impressions,
      double revenue) {}

  /**
   * Today's auction beside the log, on the same auctions, so that sampling plays no part in their
   * difference. The counts are of those auctions, and are not scaled up.
   *
   * @param auctions the number compared
   * @param today what today's auction earns on them, scaled up; absent without payments
   * @param logged what the log says that they earned, likewise
   * @param noWinner includes the auctions that were left out for having no winner
   */
  public record Check(
      long auctions,
      @Nullable Double today,
      @Nullable Double logged,
      long winnerNotHighest,
      long winsUnderFloor,
      long unexplainedPayments,
      long severalWinners,
      long noWinner) {}
}
