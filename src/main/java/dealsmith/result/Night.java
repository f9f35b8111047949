package dealsmith.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code nightly} adds to a day's summary.
 *
 * @param designedOn the days whose logs the deals were designed on
 * @param bids the number of bids on this day alone
 * @param replayed the date of the proposal replayed on this day, or {@code pinned}
 * @param offers what the replayed offers did on this day, if the proposal was made of offers
 * @param pinned what the pinned proposal was priced on, if the night replayed one
 * @param actuals what each signed deal really bought. Such a day is counted, and has no {@code
 *     deliveries}
 * @param experimentId a digest of the experiment that ran, or {@link #UNREAD}. A window holds only
 *     days of one experiment
 * @param experiment what that experiment shows on this day alone
 * @param measured the plan's gain over the control, pooled over the nights of the window
 */
public record Night(
    String date,
    List<String> designedOn,
    long bids,
    double medianBid,
    @Nullable String replayed,
    List<Delivery> deliveries,
    @Nullable List<Offer> offers,
    @Nullable PricedOn pinned,
    @Nullable List<Actual> actuals,
    @Nullable String experimentId,
    @Nullable Experiment experiment,
    Experiment.@Nullable Measured measured) {
  /** What {@code replayed} holds on a night that replayed the pinned proposal. */
  public static final String PINNED = "pinned";

  /**
   * What {@code experimentId} holds if the log has a column of arms, and no experiment was named.
   */
  public static final String UNREAD = "unread";

  /** The same night with other figures for its signed deals. */
  public Night with(List<Actual> other) {
    return new Night(
        date,
        designedOn,
        bids,
        medianBid,
        replayed,
        deliveries,
        offers,
        pinned,
        other,
        experimentId,
        experiment,
        measured);
  }

  /**
   * What the log says that one signed deal bought on this day. Money is in currency units.
   *
   * @param price the agreed CPM
   * @param minImpressions {@code minShare} of the auctions that no earlier deal took
   * @param openBids the buyer's bids in this ad unit's open auction, which it promised to leave.
   *     They stand on its first deal there
   * @param moneyShort what the impressions missing from the minimum cost at the agreed price
   */
  public record Actual(
      String advertiser,
      String adUnit,
      int priority,
      String dealId,
      double price,
      double minShare,
      double impressions,
      double spend,
      double minImpressions,
      double openBids,
      double moneyShort,
      Total monthToDate) {
    /** The same day's figures, with other ones for the month. */
    public Actual with(Total month) {
      return new Actual(
          advertiser,
          adUnit,
          priority,
          dealId,
          price,
          minShare,
          impressions,
          spend,
          minImpressions,
          openBids,
          moneyShort,
          month);
    }

    /** This day alone. */
    public Total day() {
      return new Total(1, impressions, spend, minImpressions, openBids, moneyShort);
    }
  }

  /**
   * A signed deal's figures over the days that were counted. One day's excess makes up for another
   * day's shortfall.
   */
  public record Total(
      int days,
      double impressions,
      double spend,
      double minImpressions,
      double openBids,
      double moneyShort) {}

  /**
   * The assumptions behind a proposal's prices.
   *
   * @param settings those of the run that designed the proposal
   * @param estimatedShading the shading that the run estimated, if it was asked to
   */
  public record PricedOn(Map<String, Object> settings, @Nullable Double estimatedShading) {}

  /**
   * What an earlier proposal would have done on this day in one ad unit, by simulation.
   *
   * @param promisedRevenue the proposal's revenue, scaled to this day's number of auctions
   * @param promisedGain its gain, likewise
   * @param vanished the buyers that have a deal and no longer bid
   */
  public record Delivery(
      String adUnit,
      double promisedRevenue,
      double promisedGain,
      Proposal delivered,
      List<String> lostMoney,
      List<String> vanished,
      List<PriceMove> priceMoves) {
    /** The gain with each payment capped at the value received. */
    public double safeGain() {
      return delivered.safeRevenue() - delivered.today();
    }
  }

  /**
   * A buyer's mean deal price in the replayed proposal and in this day's, as CPMs. Either is absent
   * where the buyer has no deal.
   */
  public record PriceMove(String advertiser, @Nullable Double before, @Nullable Double after) {}
}
