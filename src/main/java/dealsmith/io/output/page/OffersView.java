package dealsmith.io.output.page;

import static java.util.Objects.requireNonNull;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.report.Advice;
import dealsmith.io.output.report.OfferAdvice;
import dealsmith.io.output.report.Offers;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The parts of the report that a proposal made of offers has. */
record OffersView(
    List<Scenario> scenarios,
    List<BuyerView> buyers,
    boolean withFee,
    List<Floor> floors,
    List<BuyerFloors> buyerFloors) {

  /** What one course earns, with a bar that is split at today's revenue. */
  record Scenario(
      String label,
      boolean advised,
      String revenue,
      String gain,
      String change,
      String kept,
      String added) {}

  /** An ad unit's floors and gains. */
  record Floor(
      String name,
      String members,
      String today,
      String openFloor,
      String gain,
      String heldOut,
      String floorAlone,
      String floorAloneGain) {}

  /** An ad unit's floors per buyer, which are shown where they beat the offers. */
  record BuyerFloors(String name, String gain, String floors) {}

  static OffersView of(Summary summary) {
    List<Offer> offers = requireNonNull(summary.offers());
    boolean floorsFirst = new OfferAdvice(summary).betterFloors().isPresent();
    List<Floor> floors = new ArrayList<>();
    List<BuyerFloors> buyerFloors = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Proposal proposal = unit.proposal();
      if (proposal != null) {
        floors.add(floor(unit, proposal));
        if (floorsFirst) {
          buyerFloors.add(buyerFloors(unit, requireNonNull(proposal.floors())));
        }
      }
    }
    return new OffersView(
        scenarios(summary, floorsFirst),
        IntStream.range(0, offers.size())
            .mapToObj(
                i -> BuyerView.of(offers.get(i), i + 1, new StoredSettings(summary).walkAway()))
            .toList(),
        new StoredSettings(summary).fee() > 0,
        floors,
        buyerFloors);
  }

  private static List<Scenario> scenarios(Summary summary, boolean floorsFirst) {
    record Course(String label, double gain, boolean advised) {}
    Totals totals = new Totals(summary);
    List<Offer> standing = Offers.standing(summary);
    List<Course> courses = new ArrayList<>();
    courses.add(new Course("Today's auction", 0, false));
    totals
        .floorAloneGain()
        .ifPresent(
            gain ->
                courses.add(
                    new Course(
                        "Floors alone, one per ad unit",
                        gain,
                        standing.isEmpty() && !floorsFirst && gain > 0)));
    totals
        .buyerFloorsGain()
        .ifPresent(
            gain -> courses.add(new Course("Floors alone, one per buyer", gain, floorsFirst)));
    if (!standing.isEmpty()) {
      Offer largest = standing.get(0);
      courses.add(
          new Course(
              "With the offers",
              totals.gain(),
              !floorsFirst && !new OfferAdvice(summary).nobodySigns()));
      courses.add(
          new Course(
              "If " + Figures.some(List.of(largest.advertiser())) + " declines",
              largest.gainIfDeclines(),
              false));
    }
    double today = totals.today();
    double most = today + courses.stream().mapToDouble(Course::gain).max().orElseThrow();
    double end = most > 0 ? most : 1;
    return courses.stream()
        .map(
            course ->
                new Scenario(
                    course.label,
                    course.advised,
                    Figures.money(today + course.gain),
                    course.equals(courses.get(0)) ? "" : Figures.signed(course.gain),
                    Figures.change(course.gain, today),
                    Pages.length((today + Math.min(0, course.gain)) / end),
                    Pages.length(course.gain / end)))
        .toList();
  }

  private static Floor floor(AdUnit unit, Proposal proposal) {
    Proposal.FloorAlone alone = proposal.floorAlone();
    return new Floor(
        unit.adUnit(),
        unit.members() == null ? "" : Figures.some(unit.members()),
        Figures.money(proposal.today()),
        Offers.floor(proposal.openFloor()),
        Figures.signed(proposal.gain()),
        Advice.heldOut(proposal.heldOut()),
        alone == null ? "-" : Offers.floor(alone.floor()),
        alone == null ? "-" : Figures.signed(alone.gain()));
  }

  private static BuyerFloors buyerFloors(AdUnit unit, Proposal.Floors floors) {
    Map<String, Double> reserves = floors.reserves();
    if (reserves == null) {
      return new BuyerFloors(
          unit.adUnit(), Figures.signed(floors.gain()), "Keep the logged floors.");
    }
    StringJoiner text = new StringJoiner(" \u00b7 ");
    reserves.forEach((advertiser, floor) -> text.add(advertiser + ":\u00a0" + Offers.floor(floor)));
    text.add("everyone else:\u00a0" + Offers.floor(floors.otherReserve()));
    return new BuyerFloors(
        unit.adUnit(),
        Figures.signed(floors.gain()),
        text
            + (Boolean.FALSE.equals(floors.keepsLoggedFloors()) ? ", in place of" : ", on top of")
            + " any logged floors.");
  }
}
