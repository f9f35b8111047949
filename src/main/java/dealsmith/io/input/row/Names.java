package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.WholeNumberIds;
import org.jspecify.annotations.Nullable;

/** Reads one column of ad units or advertisers. They repeat, so it remembers those it has seen. */
final class Names {
  private static final int REMEMBERED = 1024;

  private final Cell cell;
  private final RowCounts tally;

  /** By hash code, names that are spelled as they were logged. */
  private final @Nullable String[] verbatim = new String[REMEMBERED];

  Names(Cell cell, RowCounts tally) {
    this.cell = cell;
    this.tally = tally;
  }

  /** The current row's name, or null if it has none. */
  @Nullable String read() {
    Object value = cell.value();
    String known = value instanceof String text ? verbatim[slot(text)] : null;
    return known != null && known.equals(value) ? known : learn(Cell.textOf(value));
  }

  private @Nullable String learn(@Nullable String logged) {
    if (logged == null) {
      return null;
    }
    String name = WholeNumberIds.plain(logged);
    if (name.equals(logged)) {
      verbatim[slot(name)] = name;
    } else {
      tally.warn(
          "Ad units or advertisers that are logged like 40.0 are named like 40. Spell them without"
              + " the point in packages and in offers.csv.");
    }
    return name;
  }

  private static int slot(String name) {
    return name.hashCode() & (REMEMBERED - 1);
  }
}
