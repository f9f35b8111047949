package dealsmith.job.replay;

import dealsmith.common.Ties;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Policy;
import dealsmith.result.Negotiation;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Weighs each offer that a file has edited against its terms as offered, and against walking away.
 */
final class CounterOffers {
  private CounterOffers() {}

  /**
   * A counter-offer for each offer that was edited. Each is weighed with the other buyers' edits in
   * place.
   *
   * @param replayed the evaluation of the file as it stands
   * @param replay evaluates another policy in the same way
   */
  static Pending<List<Negotiation.Counter>> of(
      DealsFile file, Evaluation replayed, Function<Policy, Pending<Evaluation>> replay) {
    Policy now = file.proposal();
    List<String> edited =
        replayed.holders().stream()
            .filter(
                buyer ->
                    file.hasOffers() && !terms(now, buyer).equals(terms(file.asOffered(), buyer)))
            .toList();
    return Pending.each(
        edited,
        buyer ->
            replay
                .apply(now.withDealsOf(buyer, file.asOffered()))
                .map(before -> counter(buyer, before, replayed)));
  }

  private static Negotiation.Counter counter(String buyer, Evaluation before, Evaluation after) {
    double walkingAway = after.of(buyer).revenueIfDeclines();
    return new Negotiation.Counter(
        buyer,
        before.gain(),
        after.gain(),
        walkingAway - after.today(),
        !Ties.above(walkingAway, after.revenue()));
  }

  private static Set<List<?>> terms(Policy policy, String buyer) {
    return policy.units().stream()
        .flatMap(
            unit ->
                unit.of(buyer).stream()
                    .<List<?>>map(deal -> List.of(unit.adUnit(), deal.price(), deal.minShare())))
        .collect(Collectors.toSet());
  }
}
