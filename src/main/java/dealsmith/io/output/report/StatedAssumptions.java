package dealsmith.io.output.report;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.result.Period;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** What a report takes for granted, a sentence or two each. */
final class StatedAssumptions {
  private StatedAssumptions() {}

  static List<String> of(Summary summary, StoredSettings settings, Money money) {
    boolean offers = summary.offers() != null;
    List<String> assumptions = new ArrayList<>();
    assumptions.add(auction(summary, settings));
    assumptions.add(
        "Buyers go on valuing impressions as they did in this log. The intervals cover sampling"
            + " noise, not a market that changes.");
    assumptions.add(pricing(settings, offers));
    if (summary.steps() != null) {
      assumptions.add(
          "Buyers do not bid low on purpose to earn a lower floor. When the largest buyer did so"
              + " for good in synthetic markets, floors kept from a third to about half of their"
              + " gain.");
    }
    assumptions.add(budgets(settings, offers));
    assumptions.add(
        settings.fee() > 0
            ? "The exchange keeps "
                + Figures.percent(settings.fee())
                + ". Prices and money here are net of that, unless marked gross. What goes to a"
                + " buyer or books a deal is gross."
            : "No exchange fee is added to the prices. If yours takes one, set terms.fee before you"
                + " quote them.");
    assumptions.add(
        settings.isOn("terms.price-order")
            ? "Prices fall down the list, so an ad server that ranks deals by price keeps this"
                + " order."
            : "The ad server offers each impression to the deals in the order shown. If yours ranks"
                + " deals by price, ask for a run with terms.price-order = true.");
    assumptions.add(
        (offers ? "An offer is signed or declined whole." : "Every deal is signed.")
            + " An advertiser with a deal leaves the open auction of that ad unit, and what the"
            + " deals pass up is auctioned among everyone else"
            + (offers ? ", above the open floor." : "."));
    if (!settings.excluded().isEmpty()) {
      assumptions.add("No deal is offered to: " + String.join(", ", settings.excluded()) + ".");
    }
    assumptions.add(
        "Loading a Prebid floors file replaces every floor rule. Ours keep the floors that the log"
            + " shows"
            + (summary.input().currentFloors() == null
                ? ", and know no others unless you give your own file as floors.current."
                : ", and those of floors.current."));
    double upstream = settings.number("input.upstream-rate");
    assumptions.add(
        "Money is in "
            + summary.input().currency()
            + (money.days() == null
                ? " and covers the whole period of the log"
                : " for a month of " + Period.MONTH + " days like those of the log")
            + ", scaled up from the sample."
            + (upstream > 0 && upstream < 1
                ? " The log is taken to hold "
                    + Figures.percent(upstream)
                    + " of all auctions, and is scaled up for that too."
                : ""));
    return assumptions;
  }

  private static String auction(Summary summary, StoredSettings settings) {
    if (!settings.firstPrice()) {
      return "Today's auction is second-price, and a bid is what the impression is worth to the"
          + " buyer.";
    }
    if (summary.input().measuredShading() != null && !ShadingAdvice.isWhatIf(summary)) {
      return "Today's auction is first-price. How far each buyer bids under its values is measured"
          + " by an experiment, and any floors are designed on the auctions that kept"
          + " today's floors.";
    } else if (!settings.buyerShadings().isEmpty()) {
      return "Today's auction is first-price, and each buyer is taken to bid under its values as"
          + " input.buyer-shading says, or else as input.bid-shading does. That is your"
          + " assumption, not a finding.";
    } else if (ShadingAdvice.overall(summary) == 0 && summary.steps() != null) {
      return "Today's auction is first-price. How far buyers bid under their values has not been"
          + " measured.";
    }
    Double estimated = summary.input().estimatedShading();
    return "Today's auction is first-price, and bids are taken to be "
        + Figures.points(ShadingAdvice.overall(summary))
        + " below what an impression is worth to the buyer. "
        + (estimated == null
            ? "That shading is your assumption, not a finding."
            : "That shading is estimated from the log, taking each buyer to bid its best against"
                + " the rivals that the log shows.");
  }

  private static String pricing(StoredSettings settings, boolean offers) {
    if (!settings.isOn("terms.minimum-purchase")) {
      return "Deals are plain fixed prices, one per advertiser, who buys whatever is worth at least"
          + " the price."
          + (offers ? " They are set for revenue, so signing need not pay the buyer." : "");
    }
    long buyers = Math.round(settings.number("terms.max-buyers"));
    String limit =
        offers && buyers > 0 ? "The limit is " + Figures.count(buyers, "offer") + ". " : "";
    return (settings.walkAway()
            ? "A buyer signs if that leaves it better off than declining by at least "
                + Figures.percent(settings.number("terms.margin"))
                + " of what it pays"
                + (settings.signsInTurn() ? ", whichever of the later buyers sign" : "")
                + ". Terms already signed stand as they are. "
                + limit
                + "Buyers"
            : (offers ? "Every buyer is taken to sign. " : "")
                + limit
                + "Buyers keep "
                + Figures.percent(settings.number("terms.buyer-share"))
                + " of the value of what they buy, and")
        + " honour a minimum share of the impressions that reach their deal, which takes a"
        + " contract. An advertiser has at most "
        + Figures.count(Math.round(settings.number("tiers")), "deal")
        + " per ad unit.";
  }

  private static String budgets(StoredSettings settings, boolean offers) {
    StringJoiner text =
        new StringJoiner(
                "; ",
                "The most that a buyer pays by its deals: ",
                ". Other buyers, and all bidding, have no limit.")
            .setEmptyValue("Buyers have no budget limit.");
    if (offers) {
      settings
          .budgets()
          .forEach(
              (buyer, most) ->
                  text.add(buyer + " " + Figures.money(most) + " over the log's period"));
      settings
          .monthlyBudgets()
          .forEach((buyer, most) -> text.add(buyer + " " + Figures.money(most) + " a month"));
    }
    return text.toString();
  }
}
