package dealsmith.io.output.report;

import dealsmith.io.text.Figures;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The advice on a proposal that is made of offers, of which there may be none.
 *
 * @param standing the offers that nobody has declined, largest payment first
 */
record OfferAdvice(Summary summary, Totals totals, List<Offer> standing, boolean replay)
    implements Advice {

  /** The gain of floors per buyer with no deals, where it is above the proposal's. */
  private Optional<Double> betterFloors() {
    return totals
        .buyerFloorsGain()
        .filter(floors -> totals.beats(floors, nobodySigns() ? 0 : Math.max(0, totals.gain())));
  }

  /** Whether there are offers, none is signed, and every buyer does better by declining. */
  private boolean nobodySigns() {
    return !standing.isEmpty()
        && standing.stream()
            .noneMatch(offer -> Offers.isSigned(offer) || Offers.signingPays(offer));
  }

  @Override
  public String action() {
    long signed = standing.stream().filter(Offers::isSigned).count();
    long open = standing.size() - signed;
    if (replay) {
      return "Replayed " + Figures.count(standing.size(), "offer");
    } else if (betterFloors().isPresent()) {
      return "Try floors per buyer first";
    } else if (nobodySigns()) {
      return "No buyer would sign the " + Figures.count(open, "offer");
    } else if (open > 0) {
      return "Make "
          + Figures.count(open, "offer")
          + (signed > 0 ? " beside the " + signed + " signed" : "");
    } else if (signed > 0) {
      return "Add nothing to the " + Figures.count(signed, "signed offer");
    }
    return floorsGain() ? "Set floors, and make no offer" : "Keep the auction";
  }

  @Override
  public boolean floorsFirst() {
    return betterFloors().isPresent();
  }

  @Override
  public List<Alternative> alternatives() {
    double today = totals.today();
    boolean floorsFirst = floorsFirst();
    List<Alternative> alternatives =
        new ArrayList<>(List.of(new Alternative("Today's auction", today, 0, false)));
    boolean oneFloor = standing.isEmpty() && !floorsFirst;
    totals
        .floorAloneGain()
        .map(
            gain ->
                new Alternative("Floors alone, one per ad unit", today, gain, oneFloor && gain > 0))
        .ifPresent(alternatives::add);
    totals
        .buyerFloorsGain()
        .map(gain -> new Alternative("Floors alone, one per buyer", today, gain, floorsFirst))
        .ifPresent(alternatives::add);
    if (!standing.isEmpty()) {
      Offer largest = standing.get(0);
      String name = totals.name(largest.advertiser());
      alternatives.add(
          new Alternative("With the offers", today, totals.gain(), !floorsFirst && !nobodySigns()));
      alternatives.add(
          new Alternative("If " + name + " declines", today, largest.gainIfDeclines(), false));
    }
    return alternatives;
  }

  private boolean floorsGain() {
    return totals.beats(totals.gain(), 0);
  }

  @Override
  public String gain() {
    Optional<Double> floors = betterFloors();
    boolean walkAway = totals.settings().walkAway();
    if (nobodySigns()) {
      return floors
              .filter(gain -> !replay)
              .map(
                  gain ->
                      "With no deals, they would have earned "
                          + totals.againstToday(gain)
                          + ". The offers would not be signed. ")
              .orElse("")
          + totals.nobodySigns(standing.size());
    } else if (floors.isPresent()) {
      return "With no deals, they would have earned "
          + totals.againstToday(floors.get())
          + ". "
          + (standing.isEmpty() && !floorsGain()
              ? "No offer beats the auction."
              : (standing.isEmpty()
                      ? "No offer pays, and one floor per ad unit"
                      : "The " + Figures.count(standing.size(), "offer"))
                  + " would gain only "
                  + totals.money(totals.gain())
                  + (totals.today() > 0 ? " (" + totals.change() + ")." : "."));
    } else if (standing.isEmpty() && !replay) {
      return floorsGain()
          ? "One floor per ad unit would have earned "
              + totals.againstToday(totals.gain())
              + ". The search found no offer that adds to that"
              + (walkAway ? " and that its buyer would sign." : ".")
          : "The search found no floor, and no offer"
              + (walkAway ? " that its buyer would sign" : "")
              + ", that beats the "
              + totals.money(totals.today())
              + " that the auction earned over this log.";
    }
    long reluctant = standing.stream().filter(offer -> !Offers.signingPays(offer)).count();
    return "Over this log that would have earned "
        + totals.againstToday(totals.gain())
        + (reluctant == 0
            ? "."
            : ", but "
                + reluctant
                + " of "
                + Figures.count(standing.size(), "buyer")
                + " would do better by declining.");
  }

  @Override
  public List<String> conditions() {
    boolean byBuyerShare =
        totals.settings().isOn("terms.minimum-purchase") && !totals.settings().walkAway();
    return !replay && !standing.isEmpty() && byBuyerShare
        ? List.of(
            "These prices follow terms.buyer-share, and take every buyer to sign. For offers that"
                + " each buyer is better off signing, set terms.pricing = walk-away.")
        : List.of();
  }

  @Override
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    Proposal.HeldOut held = summary.heldOut();
    if (held != null && (!standing.isEmpty() || floorsGain())) {
      caveats.add(totals.heldOut(standing.isEmpty() ? "open floors" : "offers", held));
    }
    if (!standing.isEmpty()) {
      String perBuyer =
          totals
              .buyerFloorsGain()
              .filter(floors -> betterFloors().isEmpty() && totals.beats(floors, 0))
              .map(
                  floors ->
                      " Floors per buyer, with no deal, would gain " + totals.money(floors) + ".")
              .orElse("");
      totals.floorAloneGain().ifPresent(gain -> caveats.add(floorAlone(gain) + perBuyer));
      Offer largest = standing.get(0);
      caveats.add(
          "If the largest buyer, "
              + totals.name(largest.advertiser())
              + ", declines, the gain is "
              + totals.money(largest.gainIfDeclines())
              + ".");
    }
    name(offer -> !Offers.signingPays(offer), "Better off declining, on this log", caveats);
    name(
        offer -> totals.beats(offer.gainIfDeclines(), totals.gain()),
        "You gain more if this buyer declines, provided that the others still sign",
        caveats);
    name(Offers::failsHeldOut, "Fails held out, where the buyer does better by declining", caveats);
    double safeGain = totals.of(Proposal::safeRevenue) - totals.today();
    if (totals.beats(totals.gain(), safeGain)) {
      caveats.add(
          "On some ad units a buyer pays more than the value it gets. With each payment capped at"
              + " that value, the gain is "
              + totals.money(safeGain)
              + ".");
    }
    return caveats;
  }

  private String floorAlone(double gain) {
    if (!totals.beats(gain, 0)) {
      return "One floor per ad unit, with no deal, gains nothing.";
    }
    return totals.beats(totals.gain(), gain)
        ? "One floor per ad unit gives "
            + totals.money(gain)
            + " of the gain with no deal. The offers add "
            + totals.money(totals.gain() - gain)
            + "."
        : "One floor per ad unit gains "
            + totals.money(gain)
            + " with no deal, which is no less than the offers do.";
  }

  /** Adds a caveat that names the buyers whose offers pass a test, if any do. */
  private void name(Predicate<Offer> test, String caveat, List<String> caveats) {
    List<String> buyers = standing.stream().filter(test).map(Offer::advertiser).toList();
    if (!buyers.isEmpty()) {
      caveats.add(caveat + ": " + totals.some(buyers) + ".");
    }
  }
}
