package dealsmith.io.output.report;

import java.util.List;

/** The parts of a {@link Report} that differ with the kind of proposal. */
public sealed interface Advice permits DealAdvice, OfferAdvice, PlanAdvice {
  /** What to do, in a few words. {@link Report#action} adds whether that is a what-if. */
  String action();

  /** What the action gains, in a sentence or two. */
  String gain();

  /** This kind of proposal's part of {@link Report#conditions}. */
  List<String> conditions();

  /** What else the gain rests on, a sentence or two each. */
  List<String> caveats();

  /** What the publisher would earn by each alternative that it has. */
  default List<Alternative> alternatives() {
    return List.of();
  }

  /** A plan's steps. There are none if it changes nothing, or waits for an experiment. */
  default List<PlanStep> steps() {
    return List.of();
  }

  /** Whether floors per buyer are advised before any deal. */
  default boolean floorsFirst() {
    return false;
  }
}
