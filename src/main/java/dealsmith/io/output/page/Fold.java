package dealsmith.io.output.page;

import java.util.List;

/**
 * A part of a long table. The first rows are always shown, and the rest open on a click.
 *
 * @param folded whether these are the rest
 */
record Fold<T>(List<T> rows, boolean folded) {
  private static final int SHOWN = 10;

  /** So few rows are not worth a click. */
  private static final int FEWEST_FOLDED = 4;

  /** The parts of a table, of which an empty one has none. */
  static <T> List<Fold<T>> of(List<T> rows) {
    if (rows.size() < SHOWN + FEWEST_FOLDED) {
      return rows.isEmpty() ? List.of() : List.of(new Fold<>(rows, false));
    }
    return List.of(
        new Fold<>(rows.subList(0, SHOWN), false),
        new Fold<>(rows.subList(SHOWN, rows.size()), true));
  }
}
