package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.io.text.Figures;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The advice on deals that every buyer is taken to sign. */
record DealAdvice(Summary summary, Totals totals) implements Advice {
  private List<Proposal> withDeals() {
    return totals.proposals().stream().filter(proposal -> !proposal.deals().isEmpty()).toList();
  }

  @Override
  public String action() {
    if (totals.proposals().isEmpty()) {
      return "No proposal was made";
    }
    return withDeals().isEmpty()
        ? "Keep the auction"
        : (nobodySigns() ? "No buyer would sign the " : "Offer ")
            + Figures.count(totals.deals(), "deal")
            + " on "
            + Figures.count(withDeals().size(), "ad unit");
  }

  @Override
  public String gain() {
    if (totals.proposals().isEmpty()) {
      return summary.adUnits().isEmpty()
          ? "No ad unit had bids to design deals on."
          : "The proposal is switched off, so this report only compares the mechanisms.";
    }
    if (nobodySigns()) {
      return totals.nobodySigns(wouldDecline().size());
    }
    return withDeals().isEmpty()
        ? "The search found no deals under these terms that beat the "
            + totals.money(totals.today())
            + " that the auction earned over this log."
        : "Over this log that would have earned " + totals.againstToday(totals.gain()) + ".";
  }

  @Override
  public List<String> conditions() {
    String assumption =
        nobodySigns() ? "" : "That assumes that every buyer signs" + reluctant() + ". ";
    return withDeals().isEmpty()
        ? List.of()
        : List.of(
            assumption
                + "The command `offer` designs deals that each buyer is better off signing.");
  }

  private boolean nobodySigns() {
    List<Boolean> wouldDecline = wouldDecline();
    return !wouldDecline.isEmpty() && !wouldDecline.contains(false);
  }

  private String reluctant() {
    List<Boolean> wouldDecline = wouldDecline();
    return wouldDecline.isEmpty()
        ? ""
        : ", and "
            + Collections.frequency(wouldDecline, true)
            + " of "
            + Figures.count(wouldDecline.size(), "buyer")
            + " would rather not";
  }

  /**
   * For each buyer with a deal, whether it does better by declining all its deals. An older summary
   * does not say.
   */
  private List<Boolean> wouldDecline() {
    Map<String, Double> signing = new HashMap<>();
    Map<String, Double> declining = new HashMap<>();
    for (Proposal proposal : withDeals()) {
      for (Proposal.Surplus buyer : proposal.advertisers()) {
        if (hasDeal(buyer.advertiser(), proposal)) {
          Double otherwise = buyer.surplusIfDeclines();
          if (otherwise == null) {
            return List.of();
          }
          signing.merge(buyer.advertiser(), buyer.surplus(), Double::sum);
          declining.merge(buyer.advertiser(), otherwise, Double::sum);
        }
      }
    }
    return signing.entrySet().stream()
        .map(buyer -> Ties.above(requireNonNull(declining.get(buyer.getKey())), buyer.getValue()))
        .toList();
  }

  /**
   * The held-out gain of all ad units. Where a stored summary has no total, the ends of its ad
   * units' intervals are added, which holds however much they move together.
   */
  private Proposal.@Nullable HeldOut heldOut() {
    List<Proposal.HeldOut> parts =
        withDeals().stream().map(Proposal::heldOut).filter(Objects::nonNull).toList();
    if (summary.heldOut() != null || parts.isEmpty() || parts.size() < withDeals().size()) {
      return summary.heldOut();
    }
    IntFunction<Double> end =
        side -> parts.stream().mapToDouble(part -> part.interval().get(side)).sum();
    return new Proposal.HeldOut(
        parts.stream().mapToDouble(Proposal.HeldOut::gain).sum(),
        List.of(end.apply(0), end.apply(1)));
  }

  @Override
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    Proposal.HeldOut held = heldOut();
    if (held != null) {
      caveats.add(totals.heldOut("deals", held));
    }
    totals.buyerFloorsGain().or(totals::floorAloneGain).map(this::floors).ifPresent(caveats::add);
    if (withDeals().stream()
        .flatMap(proposal -> proposal.deals().stream())
        .anyMatch(deal -> deal.minShare() > 0)) {
      double ignored =
          totals.of(
              proposal ->
                  Objects.requireNonNullElse(proposal.revenueWithoutMinimums(), proposal.revenue())
                      - proposal.today());
      caveats.add(
          "If buyers ignore their minimums, revenue is "
              + totals.money(Math.abs(ignored))
              + (ignored < 0 ? " below" : " above")
              + " today's. Most ad servers do not enforce a minimum, so put it in the contract.");
    }
    if (withDeals().isEmpty()) {
      totals.proposals().stream()
          .map(Proposal::breakEvenShading)
          .filter(Objects::nonNull)
          .min(Double::compare)
          .ifPresent(
              shading ->
                  caveats.add(
                      "Searching again, it first finds deals that pay if buyers bid "
                          + Figures.points(shading)
                          + " or more below their values."));
    } else if (withDeals().size() < totals.proposals().size()) {
      caveats.add(
          "Keep the auction on the other "
              + Figures.count(totals.proposals().size() - withDeals().size(), "ad unit")
              + ".");
    }
    return caveats;
  }

  private String floors(double gain) {
    double beyond = totals.gain() - gain;
    return "Tuning the floors alone would gain "
        + totals.money(gain)
        + ", with nothing to negotiate."
        + (withDeals().isEmpty()
            ? ""
            : beyond > 0
                ? " The deals earn " + totals.money(beyond) + " beyond that."
                : " That is no less than the deals gain, so try floors first.");
  }

  static boolean hasDeal(String buyer, Proposal proposal) {
    return proposal.deals().stream().anyMatch(deal -> deal.advertiser().equals(buyer));
  }
}
