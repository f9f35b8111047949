package dealsmith.io.output.report;

import dealsmith.common.Ties;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;

/** What to tell the publisher about one ad unit's proposal. */
public record AdUnitReport(AdUnit unit, Proposal proposal, StoredSettings settings, Money money) {
  /** How a buyer fares under the ad unit's deals. */
  public record BuyerSurplus(Proposal.Surplus buyer, boolean hasDeal) {
    /** Whether the buyer has a deal that leaves it less than today. */
    public boolean worse() {
      return hasDeal && Ties.above(buyer.surplusToday(), buyer.surplus());
    }

    public String verdict() {
      return !hasDeal ? "No deal" : worse() ? "Worse off" : "No worse off";
    }

    public String change() {
      return Figures.change(buyer.surplus() - buyer.surplusToday(), buyer.surplusToday());
    }
  }

  public String name() {
    return unit.adUnit();
  }

  /** The first few of a package's ad units, or nothing. */
  public String members() {
    return unit.members() == null ? "" : Figures.some(unit.members());
  }

  public boolean keepsAuction() {
    return proposal.deals().isEmpty();
  }

  public String verdict() {
    return keepsAuction()
        ? "Keep the auction"
        : "Offer " + Figures.count(proposal.deals().size(), "deal");
  }

  /** The gain as a percentage of today's revenue. */
  public String change() {
    return Figures.change(proposal.gain(), proposal.today());
  }

  /** The held-out gain with its 95% interval. */
  public String heldOutGain() {
    Proposal.HeldOut held = proposal.heldOut();
    return held == null
        ? "-"
        : money.signed(held.gain()) + " (" + money.range(held.interval()) + ")";
  }

  /** The best that floors gain with no deals. */
  public String floorsGain() {
    if (proposal.floors() != null) {
      return money.signed(proposal.floors().gain());
    }
    return proposal.floorAlone() == null ? "-" : money.signed(proposal.floorAlone().gain());
  }

  public String openFloor() {
    return Figures.floor(proposal.openFloor());
  }

  /** Each buyer's floor, where there are no deals. */
  public String buyerFloors() {
    Proposal.Floors floors = proposal.floors();
    if (floors == null || floors.reserves() == null) {
      return "Keep the logged floors.";
    }
    StringJoiner text = new StringJoiner(" \u00b7 ");
    floors.reserves().forEach((buyer, floor) -> text.add(buyer + ":\u00a0" + Figures.floor(floor)));
    text.add("everyone else:\u00a0" + Figures.floor(floors.otherReserve()));
    return text
        + (Boolean.FALSE.equals(floors.keepsLoggedFloors()) ? ", in place of" : ", on top of")
        + " any logged floors.";
  }

  public boolean hasMinimums() {
    return proposal.deals().stream().anyMatch(deal -> deal.minShare() > 0);
  }

  /** Whether any buyer is expected to buy more than its minimum. */
  public boolean exceedsMinimums() {
    return proposal.deals().stream()
        .anyMatch(deal -> Ties.above(deal.impressions(), deal.minImpressions()));
  }

  /** What the ad unit earns in place of today's auction, by each alternative. */
  public List<Alternative> alternatives() {
    List<Alternative> alternatives = new ArrayList<>();
    if (proposal.floors() != null) {
      alternatives.add(alternative("With tuned floors alone", proposal.floors().revenue()));
    }
    Proposal.FloorAlone alone = proposal.floorAlone();
    if (alone != null && alone.floor() > 0) {
      alternatives.add(
          alternative("With one floor of " + Figures.quote(alone.floor()), alone.revenue()));
    }
    if (!keepsAuction()) {
      alternatives.add(alternative("With the deals", proposal.revenue()));
    }
    if (proposal.revenueWithoutMinimums() != null && hasMinimums()) {
      alternatives.add(alternative("If minimums are ignored", proposal.revenueWithoutMinimums()));
    }
    return alternatives;
  }

  private Alternative alternative(String label, double revenue) {
    return new Alternative(label, proposal.today(), revenue - proposal.today(), false);
  }

  /** The buyers, from the one that loses most. */
  public List<BuyerSurplus> surpluses() {
    return proposal.advertisers().stream()
        .sorted(Comparator.comparingDouble(buyer -> buyer.surplus() - buyer.surplusToday()))
        .map(buyer -> new BuyerSurplus(buyer, DealAdvice.hasDeal(buyer.advertiser(), proposal)))
        .toList();
  }

  /** With deals, any reason to doubt them. With none, what would have to change. */
  public String note() {
    if (keepsAuction()) {
      return whenDealsWouldPay();
    }
    StringJoiner doubts = new StringJoiner(" ");
    if (proposal.heldOut() != null && proposal.heldOut().interval().get(0) <= 0) {
      doubts.add("Held-out auctions do not confirm this gain.");
    }
    if (proposal.floors() != null && proposal.floors().gain() >= proposal.gain()) {
      doubts.add("Tuning the floors would gain as much or more here, with nothing to negotiate.");
    }
    return doubts.toString();
  }

  private String whenDealsWouldPay() {
    Double shading = proposal.breakEvenShading();
    Double share = proposal.breakEvenBuyerShare();
    if (shading != null) {
      return "Designed again with bids shaded by "
          + Figures.points(shading)
          + " of their value, deals begin to pay.";
    } else if (share != null) {
      return "Designed again at a buyer share of "
          + Figures.points(share)
          + ", deals begin to pay.";
    } else if (settings.firstPrice()) {
      return "The search found no deals that pay, at this shading or at 95%.";
    }
    return settings.isOn("terms.minimum-purchase")
        ? "The search found no deals that pay, at this buyer share or at 0%."
        : "The search found no fixed prices that pay.";
  }
}
