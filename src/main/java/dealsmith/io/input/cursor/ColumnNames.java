package dealsmith.io.input.cursor;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Matches column names loosely, so that {@code Auction ID} is {@code auction_id}. */
public final class ColumnNames {
  private static final Pattern IGNORED = Pattern.compile("[^\\p{L}\\p{N}]");

  private ColumnNames() {}

  /** A name without case, spaces or punctuation. */
  public static String loose(String name) {
    return IGNORED.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /**
   * The columns that bear a name: those that match exactly if any do, else those that do loosely.
   */
  public static List<String> matching(String name, List<String> columns) {
    if (columns.contains(name)) {
      return columns.stream().filter(name::equals).toList();
    }
    String wanted = loose(name);
    return columns.stream().filter(column -> loose(column).equals(wanted)).toList();
  }
}
