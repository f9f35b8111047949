package dealsmith.job.replay;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.policy.Policy;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.study.Findings;
import dealsmith.result.Negotiation;
import dealsmith.result.Offer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets a new design beside the sheet that it started from, and says what became of each deal. */
public record Redesign(DealsFile sheet, List<Offer> offers, Terms.Buyers limits) {

  /**
   * The findings with their changes from the sheet, if there was one. Each reason is a warning too.
   */
  public static Findings compared(DealsFile sheet, Findings found, RunContext run) {
    if (sheet.equals(DealsFile.NONE) || found.offers() == null) {
      return found;
    }
    List<Negotiation.Change> changes =
        new Redesign(sheet, found.offers(), run.settings().terms().buyers()).changes();
    changes.stream()
        .map(Negotiation.Change::reason)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(run::warn);
    return found.with(new Negotiation(changes, List.of()));
  }

  /**
   * By buyer and ad unit. A declined offer is no change, since the sheet had already struck it out.
   */
  List<Negotiation.Change> changes() {
    Policy before = sheet.proposal();
    Map<String, Set<String>> adUnits = new TreeMap<>();
    for (Policy.Unit unit : before.units()) {
      for (Policy.Entry deal : unit.deals()) {
        adUnits.computeIfAbsent(deal.buyer(), none -> new TreeSet<>()).add(unit.adUnit());
      }
    }
    for (Offer offer : offers) {
      for (Offer.Line line : offer.lines()) {
        adUnits.computeIfAbsent(offer.advertiser(), none -> new TreeSet<>()).add(line.adUnit());
      }
    }
    adUnits.keySet().removeAll(before.buyers(Policy.Status.DECLINED));
    List<Negotiation.Change> changes = new ArrayList<>();
    adUnits.forEach((buyer, names) -> names.forEach(name -> changes.addAll(changes(buyer, name))));
    return changes;
  }

  /** One buyer's deals on an ad unit, each against the sheet's deal in the same place. */
  private List<Negotiation.Change> changes(String buyer, String adUnit) {
    List<Negotiation.Terms> was = terms(sheet.proposal(), buyer, adUnit);
    List<Negotiation.Terms> now =
        lines(buyer)
            .filter(line -> line.adUnit().equals(adUnit))
            .map(line -> new Negotiation.Terms(line.price(), line.minShare()))
            .toList();
    List<Negotiation.Change> changes = new ArrayList<>();
    for (int place = 0; place < Math.max(was.size(), now.size()); place++) {
      Negotiation.Terms old = place < was.size() ? was.get(place) : null;
      Negotiation.Terms fresh = place < now.size() ? now.get(place) : null;
      if (!alike(old, fresh)) {
        String reason = old == null ? null : reason(buyer, adUnit, old);
        changes.add(new Negotiation.Change(buyer, adUnit, old, fresh, reason));
      }
    }
    return changes;
  }

  private @Nullable String reason(String buyer, String adUnit, Negotiation.Terms old) {
    String name = RowCounts.brief(buyer);
    if (limits.excluded().contains(buyer)) {
      return name + " was dropped, because terms.exclude names it.";
    }
    Double budget = limits.budgets().get(buyer);
    boolean dropped = lines(buyer).findAny().isEmpty();
    double cost =
        requireNonNull(sheet.rows()).stream()
            .filter(row -> row.buyer().equals(buyer))
            .mapToDouble(DealsFile.SheetRow::payment)
            .sum();
    if (budget != null && (Double.isNaN(cost) ? dropped : Ties.above(cost, budget))) {
      return (dropped
              ? name + " was dropped, because no offer was found within its budget of "
              : "The offer to " + name + " was cut to fit its budget of ")
          + Figures.money(budget)
          + " for the log's period."
          + (Double.isNaN(cost) ? "" : " In the sheet it paid " + Figures.money(cost) + ".");
    }
    boolean edited = !terms(sheet.asOffered(), buyer, adUnit).contains(old);
    return edited
        ? "Your edit to the deal of "
            + name
            + " on "
            + RowCounts.brief(adUnit)
            + " was dropped, because its status is offered. Mark the offer sent or signed to keep"
            + " its terms."
        : null;
  }

  private Stream<Offer.Line> lines(String buyer) {
    return offers.stream()
        .filter(offer -> offer.advertiser().equals(buyer))
        .flatMap(offer -> offer.lines().stream());
  }

  private static List<Negotiation.Terms> terms(Policy policy, String buyer, String adUnit) {
    return policy.unit(adUnit).of(buyer).stream()
        .map(deal -> new Negotiation.Terms(deal.price(), deal.minShare()))
        .toList();
  }

  private static boolean alike(Negotiation.@Nullable Terms one, Negotiation.@Nullable Terms other) {
    return one != null
        && other != null
        && Math.abs(one.price() - other.price()) <= Ties.TOLERANCE * one.price()
        && Math.abs(one.minShare() - other.minShare()) <= Ties.TOLERANCE;
  }
}
