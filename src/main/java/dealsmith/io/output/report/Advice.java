package dealsmith.io.output.report;

import java.util.List;

/**
 * The parts of a {@link Report} that differ with the kind of proposal. That class explains each.
 */
sealed interface Advice permits DealAdvice, OfferAdvice, PlanAdvice {
  String action();

  String gain();

  List<String> conditions();

  List<String> caveats();

  default List<Course> courses() {
    return List.of();
  }

  default List<PlanStep> steps() {
    return List.of();
  }

  default boolean floorsFirst() {
    return false;
  }
}
