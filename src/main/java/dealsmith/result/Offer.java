package dealsmith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All the deals proposed to one buyer, to be signed or declined whole. Money covers all studied ad
 * units, over the whole log.
 *
 * @param status {@code offered}, {@code sent}, {@code signed} or {@code declined}. A declined offer
 *     keeps the terms of its lines, and buys nothing
 * @param payment what the buyer pays by its lines
 * @param surplus the value that it gets less all that it pays, by lines and auctions alike
 * @param surplusIfDeclines the same with its lines struck out and nothing else changed
 * @param gainIfDeclines what the publisher then gains over today
 * @param turn in a plan, its place in the order in which buyers are approached, from 1
 */
public record Offer(
    String advertiser,
    String status,
    double payment,
    double surplus,
    double surplusIfDeclines,
    double surplusToday,
    double gainIfDeclines,
    List<Line> lines,
    @Nullable HeldOut heldOut,
    @Nullable Integer turn) {

  /**
   * One deal of the offer.
   *
   * @param priority its place in its ad unit's list, from 1
   * @param price the CPM that the publisher keeps
   * @param grossPrice the CPM to book, which includes the exchange's fee
   * @param value what its impressions are worth to the buyer
   * @param walkAwayPrice the highest price at which the buyer does as well as by declining; absent
   *     if there is no such price, or no highest
   * @param breakEvenPrice the lowest at which the publisher does as well as if the buyer declined;
   *     absent if there is none
   * @param dealId the id that a sheet gave the deal, where it gave one
   */
  public record Line(
      String adUnit,
      int priority,
      double price,
      double grossPrice,
      double minShare,
      double minImpressions,
      double impressions,
      double payment,
      double value,
      @Nullable Double walkAwayPrice,
      @Nullable Double breakEvenPrice,
      @Nullable String dealId) {}

  /**
   * The buyer's side on auctions that the lines were not designed on, scaled to the log.
   *
   * @param signingPays whether it does at least as well there as by declining
   */
  public record HeldOut(
      double payment, double surplus, double surplusIfDeclines, boolean signingPays) {}
}
