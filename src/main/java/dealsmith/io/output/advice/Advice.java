package dealsmith.io.output.advice;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The recommendation in plain words, from the proposals of all ad units together. */
public final class Advice {
  private final Summary summary;
  private final List<Proposal> proposals;
  private final List<Proposal> withDeals;

  public Advice(Summary summary) {
    this.summary = summary;
    proposals = summary.adUnits().stream().map(AdUnit::proposal).filter(Objects::nonNull).toList();
    withDeals = proposals.stream().filter(proposal -> !proposal.deals().isEmpty()).toList();
  }

  /** A figure summed over the ad units. */
  public double total(ToDoubleFunction<Proposal> figure) {
    return proposals.stream().mapToDouble(figure).sum();
  }

  public int deals() {
    return proposals.stream().mapToInt(proposal -> proposal.deals().size()).sum();
  }

  /** What to do, in a few words. */
  public String action() {
    if (proposals.isEmpty()) {
      return "No proposal was made";
    }
    return withDeals.isEmpty()
        ? "Keep the auction"
        : "Offer "
            + Figures.count(deals(), "deal")
            + " on "
            + Figures.count(withDeals.size(), "ad unit");
  }

  /** What that gains, in a sentence. */
  public String gain() {
    if (proposals.isEmpty()) {
      return summary.adUnits().isEmpty()
          ? "No ad unit had bids to design deals on."
          : "The proposal is switched off, so this report only compares the mechanisms.";
    } else if (withDeals.isEmpty()) {
      return "The search found no deals under these terms that beat the "
          + money(total(Proposal::today))
          + " that the auction earned over this log.";
    }
    double today = total(Proposal::today);
    return "Over this log that would have earned "
        + money(total(Proposal::gain))
        + " more than today's auction"
        + (today > 0
            ? " (" + Figures.change(total(Proposal::gain), today) + ")."
            : ", which earned nothing.");
  }

  public String headline() {
    return action() + ". " + gain();
  }

  /**
   * The held-out gain of all ad units. Where a stored summary has no total, the ends of its ad
   * units' intervals are added, which holds however much they move together.
   */
  public Proposal.@Nullable HeldOut heldOut() {
    List<Proposal.HeldOut> parts =
        withDeals.stream().map(Proposal::heldOut).filter(Objects::nonNull).toList();
    if (summary.heldOut() != null || parts.isEmpty() || parts.size() < withDeals.size()) {
      return summary.heldOut();
    }
    IntFunction<Double> end =
        side -> parts.stream().mapToDouble(part -> part.interval().get(side)).sum();
    return new Proposal.HeldOut(
        parts.stream().mapToDouble(Proposal.HeldOut::gain).sum(),
        List.of(end.apply(0), end.apply(1)));
  }

  /** What the gain rests on, a sentence or two each. */
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    Proposal.HeldOut held = heldOut();
    if (held != null) {
      caveats.add(
          "On auctions that the deals were not designed on, the gain was "
              + money(held.gain())
              + " (95% interval "
              + Figures.money(held.interval().get(0))
              + " to "
              + Figures.money(held.interval().get(1))
              + ")."
              + (held.interval().get(0) > 0
                  ? ""
                  : " That does not rule out a loss: get more data before you sign."));
    }
    if (!proposals.isEmpty()
        && proposals.stream().allMatch(proposal -> proposal.floors() != null)) {
      double floors = total(proposal -> requireNonNull(proposal.floors()).gain());
      double beyond = total(Proposal::gain) - floors;
      caveats.add(
          "Tuning the floors alone would gain "
              + money(floors)
              + ", with nothing to negotiate."
              + (withDeals.isEmpty()
                  ? ""
                  : beyond > 0
                      ? " The deals earn " + money(beyond) + " beyond that."
                      : " That is no less than the deals gain, so try floors first."));
    }
    if (withDeals.stream()
        .flatMap(proposal -> proposal.deals().stream())
        .anyMatch(deal -> deal.minShare() > 0)) {
      double ignored =
          total(
              proposal ->
                  Objects.requireNonNullElse(proposal.revenueWithoutMinimums(), proposal.revenue())
                      - proposal.today());
      caveats.add(
          "If buyers ignore their minimums, revenue is "
              + money(Math.abs(ignored))
              + (ignored < 0 ? " below" : " above")
              + " today's. Most ad servers do not enforce a minimum, so put it in the contract.");
    }
    long worseOff =
        withDeals.stream()
            .mapToLong(
                proposal ->
                    proposal.advertisers().stream()
                        .filter(buyer -> hasDeal(buyer, proposal) && worseOff(buyer))
                        .count())
            .sum();
    if (worseOff > 0) {
      long holders =
          withDeals.stream()
              .mapToLong(
                  proposal -> proposal.deals().stream().map(Deal::advertiser).distinct().count())
              .sum();
      caveats.add(
          "The gain assumes that everyone signs. In "
              + worseOff
              + " of "
              + Figures.count(holders, "negotiation")
              + " the buyer would keep less than it does today.");
    }
    if (withDeals.isEmpty()) {
      proposals.stream()
          .map(Proposal::breakEvenShading)
          .filter(Objects::nonNull)
          .min(Double::compare)
          .ifPresent(
              shading ->
                  caveats.add(
                      "Searching again, it first finds deals that pay if buyers bid "
                          + Figures.points(shading)
                          + " or more below their values. This report assumes the shading that is"
                          + " stated at its end."));
    } else if (withDeals.size() < proposals.size()) {
      caveats.add(
          "Keep the auction on the other "
              + Figures.count(proposals.size() - withDeals.size(), "ad unit")
              + ".");
    }
    return caveats;
  }

  public static boolean hasDeal(Proposal.Surplus buyer, Proposal proposal) {
    return proposal.deals().stream().anyMatch(deal -> deal.advertiser().equals(buyer.advertiser()));
  }

  public static boolean worseOff(Proposal.Surplus buyer) {
    return Ties.above(buyer.surplusToday(), buyer.surplus());
  }

  /** For an ad unit that keeps its auction: what would have to change. */
  public static String whenDealsWouldPay(Summary summary, Proposal proposal) {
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
    } else if (summary.input().auction().equals("first-price")) {
      return "The search found no deals that pay, at this shading or at 95%.";
    }
    return Json.MAPPER.valueToTree(summary.settings()).at("/terms/minimum-purchase").asBoolean()
        ? "The search found no deals that pay, at this buyer share or at 0%."
        : "The search found no fixed prices that pay.";
  }

  /** A held-out gain with its interval, for a table. */
  public static String heldOut(Proposal.@Nullable HeldOut held) {
    return held == null
        ? "-"
        : Figures.signed(held.gain())
            + " ("
            + Figures.money(held.interval().get(0))
            + " to "
            + Figures.money(held.interval().get(1))
            + ")";
  }

  private String money(double amount) {
    return summary.input().currency() + " " + Figures.money(amount);
  }
}
