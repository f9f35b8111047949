package dealsmith.io.input.format.csv;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.ColumnNames;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the chosen columns stand in delimited text. Where exports were joined into one file, each
 * header may put them in another order.
 */
final class ColumnOrder {
  private final List<String> chosen;
  private final List<String> absent;
  private final Set<String> loose;
  private final Set<String> needed;
  private final boolean inPieces;
  private int[] places;
  private int width;

  /**
   * Starts from a file's first header.
   *
   * @param chosen the columns that are read, the bid first
   * @param wanted the names that the mapping looks for
   */
  ColumnOrder(List<String> header, List<String> chosen, List<String> wanted, boolean inPieces) {
    this.chosen = chosen;
    this.inPieces = inPieces;
    absent = wanted.stream().filter(name -> ColumnNames.matching(name, header).isEmpty()).toList();
    needed = wanted.stream().map(ColumnNames::loose).collect(Collectors.toSet());
    loose =
        chosen.stream()
            .map(ColumnNames::loose)
            .filter(needed::contains)
            .collect(Collectors.toSet());
    places = chosen.stream().mapToInt(header::indexOf).toArray();
    width = header.size();
  }

  /** A row's cell in the chosen column of that number. */
  @Nullable String cell(@Nullable String[] row, int column) {
    return places[column] < row.length ? row[places[column]] : null;
  }

  /** Where the chosen column of that number stands, which may be past the row's end. */
  int place(int column) {
    return places[column];
  }

  /** How many columns the latest header has. */
  int width() {
    return width;
  }

  /** Whether a row is another header. If so, the rows after it are read by it. */
  boolean follows(@Nullable String[] row) {
    if (!mayBeName(cell(row, 0))) {
      return false;
    }
    List<String> names = Header.names(row);
    long known =
        names.stream()
            .filter(name -> !name.isEmpty() && mayBeName(name))
            .map(ColumnNames::loose)
            .filter(loose::contains)
            .distinct()
            .count();
    // A row whose line end was lost runs into the header after it, and is malformed.
    boolean glued = row.length > width && !mayBeName(row[width - 1]);
    if (known < 2 || glued) {
      return false;
    }
    int[] moved = new int[places.length];
    Arrays.setAll(moved, column -> placeUnder(column, names));
    for (String name : absent) {
      if (!ColumnNames.matching(name, names).isEmpty()) {
        throw differs("adds the column " + name);
      }
    }
    if (inPieces
        && IntStream.range(0, moved.length)
            .anyMatch(column -> moved[column] != places[column] && isNeeded(column))) {
      throw DealsmithException.input(
          "a second header has its columns in another order, so the file cannot be read in pieces."
              + " Set input.split-size to 0.");
    }
    places = moved;
    width = names.size();
    return true;
  }

  private static boolean mayBeName(@Nullable String cell) {
    return cell == null
        || cell.isEmpty()
        || !(Character.isDigit(cell.charAt(0)) || cell.charAt(0) == '$');
  }

  /**
   * A chosen column's place under a later header. If that header ends before the column, its cells
   * are blank.
   */
  private int placeUnder(int column, List<String> names) {
    List<String> found = ColumnNames.matching(chosen.get(column), names);
    if (found.size() == 1) {
      return names.indexOf(found.get(0));
    }
    if (!isNeeded(column)) {
      return Integer.MAX_VALUE;
    }
    if (found.isEmpty() && places[column] >= names.size()) {
      return places[column];
    }
    throw differs((found.isEmpty() ? "lacks" : "repeats") + " the column " + chosen.get(column));
  }

  /** A column that only tells the log's period may go missing. */
  private boolean isNeeded(int column) {
    return needed.contains(ColumnNames.loose(chosen.get(column)));
  }

  private static DealsmithException differs(String how) {
    return DealsmithException.input(
        "a second header " + how + ". Keep the exports that were joined in separate files.");
  }
}
