package dealsmith.core.pass;

import java.util.List;

/** One pass over the cached sample, which answers any number of questions about any markets. */
@FunctionalInterface
public interface Pass {
  /** The answers, in the order of the questions. */
  List<?> answer(List<Aggregation<?, ?>> aggregations);

  /**
   * Whether one task elsewhere holds all of a market's blocks, so that a loop can be sent there.
   */
  default boolean inOneTask(int market) {
    return false;
  }
}
