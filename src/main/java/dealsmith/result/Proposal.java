package dealsmith.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to sign on one ad unit, and what it gains over the whole log. No deals means: keep the
 * auction.
 *
 * @param revenue from the deals and the auction of what they pass up
 * @param safeRevenue the same with each buyer's payments capped at the value it got
 * @param impressions all that the log's auctions offered
 * @param auctioned those that the deals pass up and the auction sells
 * @param revenueWithoutMinimums if only each buyer's cheapest deal stands, with no minimum
 * @param breakEvenBuyerShare with deals: the buyer share at which these same deals, repriced, gain
 *     nothing. With none: the largest at which designing again found deals that pay
 * @param openFloor with offers: one floor for the auction of what they pass up, on top of the
 *     logged ones. {@code revenue} includes what it earns
 * @param buyerFloors in a plan: the top buyers' floors once all have signed. A buyer with a deal
 *     meets its floor until it signs. Everyone else has {@code openFloor}
 * @param breakEvenShading where a first-price auction is kept: the shading from which deals pay
 */
public record Proposal(
    double today,
    double revenue,
    double gain,
    double safeRevenue,
    double auctionRevenue,
    double impressions,
    double auctioned,
    List<Deal> deals,
    List<Surplus> advertisers,
    @Nullable HeldOut heldOut,
    @Nullable Floors floors,
    @Nullable Double revenueWithoutMinimums,
    @Nullable Double breakEvenBuyerShare,
    @Nullable Double breakEvenShading,
    @Nullable List<GainPoint> gainByBuyerShare,
    @Nullable Double openFloor,
    @Nullable FloorAlone floorAlone,
    @Nullable Map<String, Double> buyerFloors) {
  /**
   * An advertiser's value less its payments on this ad unit, today and under the proposal.
   *
   * @param surplusIfDeclines for a holder: with its own deals struck out, and nothing else changed
   */
  public record Surplus(
      String advertiser, double surplusToday, double surplus, @Nullable Double surplusIfDeclines) {}

  /** The one floor, on top of the logged ones, that earns most with no deals. */
  public record FloorAlone(double floor, double revenue, double gain) {}

  /** The gain in safe revenue on held-out auctions, scaled to the log, with its 95% interval. */
  public record HeldOut(double gain, List<Double> interval) {}

  /**
   * What the auction among everyone earns with tuned floors and no deals. In a plan these are the
   * floors to load now, and the figures include the deals that are already signed.
   *
   * @param reserves the top advertisers' floors; absent if the logged ones do best
   * @param otherReserve the floor for everyone else
   * @param keepsLoggedFloors whether these lie on top of the logged floors, and do not replace them
   * @param gains in a plan, for each buyer whose floor differs from {@code otherReserve}: what
   *     would be lost if it had that floor instead
   * @param otherGain in a plan: what would be lost without {@code otherReserve}
   */
  public record Floors(
      double revenue,
      double gain,
      @Nullable Map<String, Double> reserves,
      @Nullable Double otherReserve,
      @Nullable Boolean keepsLoggedFloors,
      @Nullable Map<String, Double> gains,
      @Nullable Double otherGain) {}

  /** The gain of the same deals, repriced for another buyer share. */
  public record GainPoint(double buyerShare, double gain) {}
}
