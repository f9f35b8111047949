package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Fold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Tests a plan's new offers on held-out auctions. An offer whose buyer would there do better by
 * declining, in any of its cases, is priced again to leave the buyer its margin there too. If it
 * fails a second time, it is dropped.
 *
 * @param folds for each ad unit of the draft
 */
record OfferTest(List<List<Fold>> folds, Refit refit) {
  /** Sets one ad unit's floors and prices again on half of its auctions. */
  @FunctionalInterface
  interface Refit {
    Pending<UnitPolicy> on(PlanDraft plan, int unit, Market half);
  }

  /** The draft, once all its new offers pass. */
  Pending<PlanDraft> passed(PlanDraft draft) {
    if (draft.newBuyers().isEmpty() || !draft.pricing().terms().signingMustPay()) {
      return Pending.of(draft);
    }
    return heldOut(draft)
        .then(
            tables -> {
              Map<String, Double> cushions = new TreeMap<>(draft.pricing().cushions());
              List<String> staying = new ArrayList<>(draft.newBuyers());
              for (String buyer : draft.newBuyers()) {
                double lead = worstLeadPerPayment(draft.turns(), tables, buyer);
                if (lead < 0
                    && cushions.putIfAbsent(
                            buyer, draft.pricing().terms().signing().margin() - lead)
                        != null) {
                  staying.remove(buyer);
                }
              }
              return cushions.equals(draft.pricing().cushions())
                      && staying.equals(draft.newBuyers())
                  ? endingBest(draft)
                  : draft.with(cushions).among(staying).holding(true).then(this::passed);
            });
  }

  /** Lower prices can leave the last steps earning less than an earlier one, and those then go. */
  private Pending<PlanDraft> endingBest(PlanDraft draft) {
    List<String> buyers = draft.newBuyers();
    int sent = draft.turns().order().size() - buyers.size();
    int best = buyers.size();
    for (int kept = best - 1; kept >= 0 && draft.turns().inTurn(); kept--) {
      best = Ties.above(draft.revenue(sent + best), draft.revenue(sent + kept)) ? best : kept;
    }
    return best == buyers.size()
        ? Pending.of(draft)
        : draft.among(buyers.subList(0, best)).holding(true).then(this::passed);
  }

  private static double worstLeadPerPayment(Turns turns, List<Signings> tables, String buyer) {
    return turns.cases(buyer).stream()
        .mapToDouble(
            signers -> {
              double payment = Signings.sum(tables, table -> table.payment(buyer, signers));
              return payment > 0
                  ? Signings.sum(tables, table -> table.lead(buyer, signers)) / payment
                  : 0;
            })
        .min()
        .orElseThrow();
  }

  private Pending<List<Signings>> heldOut(PlanDraft draft) {
    List<Pending<Signings>> tables = new ArrayList<>();
    for (int u : Lists.numbers(folds.size())) {
      Scenario whole = draft.units().get(u);
      for (Fold fold : whole.holders().isEmpty() ? List.<Fold>of() : folds.get(u)) {
        tables.add(
            fold.refit()
                .map(half -> refit.on(draft, u, half))
                .orElseGet(() -> Pending.of(whole.policy()))
                .then(
                    policy ->
                        Signings.of(
                            new Scenario(
                                whole.roster(),
                                fold.test(),
                                whole.auctions() / folds.get(u).size(),
                                policy),
                            draft.turns().allCases())));
      }
    }
    return Pending.each(tables, table -> table);
  }
}
