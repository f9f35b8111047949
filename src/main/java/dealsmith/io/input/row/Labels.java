package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.WholeNumberIds;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a row says of its auction as a whole. A row may lack what other rows of its auction have.
 *
 * @param arm the arm of a floor experiment, or null
 * @param segment the value in each column of {@code ad-units.split-by}; "" where it is blank
 */
public record Labels(@Nullable String arm, List<String> segment) implements Serializable {
  public static final Labels NONE = new Labels(null, List.of());

  static Labels read(Cell arm, List<Cell> segment) {
    String name = label(arm);
    return name.isEmpty() && segment.isEmpty()
        ? NONE
        : new Labels(name.isEmpty() ? null : name, segment.stream().map(Labels::label).toList());
  }

  private static String label(Cell cell) {
    String name = cell.name();
    return name == null
        ? ""
        : WholeNumberIds.plain(
            name.substring(0, Math.min(name.length(), Meanings.MAX_NAME)).strip());
  }

  /** Whether both have a value in some column of the segment, and the two differ. */
  public boolean splitsFrom(Labels other) {
    for (int i = 0; i < segment.size(); i++) {
      String own = segment.get(i);
      if (!own.isEmpty() && !other.segment.get(i).isEmpty() && !own.equals(other.segment.get(i))) {
        return true;
      }
    }
    return false;
  }

  /**
   * What two rows of one auction say together. Where they differ, the first in name order counts.
   */
  public Labels and(Labels other) {
    String both = first(arm == null ? "" : arm, other.arm == null ? "" : other.arm);
    return new Labels(
        both.isEmpty() ? null : both,
        IntStream.range(0, segment.size())
            .mapToObj(i -> first(segment.get(i), other.segment.get(i)))
            .toList());
  }

  private static String first(String a, String b) {
    return b.isEmpty() || (!a.isEmpty() && a.compareTo(b) <= 0) ? a : b;
  }
}
