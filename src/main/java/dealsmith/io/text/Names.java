package dealsmith.io.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Shortens names from a log, but never so that one could be taken for another. */
public final class Names {
  private static final String GAP = "..";

  private final Set<String> all;

  /** By name and length, since a long table has each name many times. */
  private final Map<Map.Entry<String, Integer>, String> known = new HashMap<>();

  /** For names that have to stay apart from each of these. */
  public Names(Collection<String> all) {
    this.all = Set.copyOf(all);
  }

  /**
   * A name in at most so many letters: its two ends, or else the part in which it differs from the
   * names that share those. If neither tells it from the others, it stays whole.
   */
  public String cut(String name, int length) {
    return name.codePointCount(0, name.length()) <= length
        ? name
        : known.computeIfAbsent(Map.entry(name, length), key -> shortened(name, length));
  }

  private String shortened(String name, int length) {
    int[] letters = name.codePoints().toArray();
    char[] chars = name.toCharArray();
    int end = (length - GAP.length()) / 2;
    String head = new String(letters, 0, length - GAP.length() - end);
    String tail = new String(letters, letters.length - end, end);
    List<String> alike =
        others(name).filter(other -> other.startsWith(head) && other.endsWith(tail)).toList();
    if (alike.isEmpty()) {
      return head + GAP + tail;
    }
    int lastDifference =
        name.codePointCount(
            0,
            alike.stream()
                .mapToInt(other -> Arrays.mismatch(chars, other.toCharArray()))
                .max()
                .orElseThrow());
    int width = length - 2 * GAP.length();
    int from = Math.max(0, Math.min(lastDifference - width / 2, letters.length - width));
    String middle = new String(letters, from, width);
    return others(name).anyMatch(other -> other.contains(middle))
        ? name
        : (from > 0 ? GAP : "") + middle + (from + width < letters.length ? GAP : "");
  }

  /** The first few of some names, each cut to a length, and a count of the rest. */
  public String some(Collection<String> names, int length) {
    int shown = 5;
    return names.stream()
            .limit(shown)
            .map(name -> cut(name, length))
            .collect(Collectors.joining(", "))
        + (names.size() > shown ? " and " + (names.size() - shown) + " more" : "");
  }

  private Stream<String> others(String name) {
    return all.stream().filter(other -> !other.equals(name));
  }
}
