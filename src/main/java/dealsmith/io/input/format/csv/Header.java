package dealsmith.io.input.format.csv;

import dealsmith.io.input.cursor.ColumnNames;
import dealsmith.io.input.source.LogSource;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The header of a delimited file, found among its first lines.
 *
 * @param line how many lines stand above it, such as a title; -1 if the names come from the
 *     settings
 * @param rows the text below it, as far as it was read
 */
record Header(char delimiter, int line, List<String> names, String rows) {
  private static final List<Character> DELIMITERS =
      List.of(',', ';', '\t', '|', '^', '\001', '\037');
  private static final int LINES_SEARCHED = 50;

  /** The file's own header, or the one in {@code input.header} if it has none. */
  static Header of(String head, LogSource.Hints text) {
    List<String> wanted = text.wanted();
    Header found = find(head, text.delimiter(), wanted);
    if (text.header().isEmpty() || found.bears(wanted)) {
      return found;
    }
    char delimiter =
        delimiters(text.delimiter()).stream()
            .max(
                Comparator.<Character>comparingLong(
                        candidate -> linesOfWidth(head, candidate, text.header().size()))
                    .thenComparing(candidate -> candidate == found.delimiter))
            .orElseThrow();
    return new Header(delimiter, -1, text.header(), head);
  }

  private static long linesOfWidth(String head, char delimiter, int width) {
    String start = head.lines().limit(LINES_SEARCHED).collect(Collectors.joining("\n"));
    return RowSplitter.rows(start, delimiter, width, Dialect.STANDARD).stream()
        .filter(row -> row.fields().length == width)
        .count();
  }

  /** Whether the header has more than one of the wanted names, as a row of values would not. */
  boolean bears(List<String> wanted) {
    return wanted.stream()
            .distinct()
            .filter(name -> !ColumnNames.matching(name, names).isEmpty())
            .count()
        > 1;
  }

  private static List<Character> delimiters(@Nullable Character set) {
    return set == null ? DELIMITERS : List.of(set);
  }

  static List<String> names(@Nullable String[] cells) {
    return Arrays.stream(cells).map(cell -> cell == null ? "" : cell).toList();
  }

  /** The line and delimiter that give most of the wanted names, or else the most columns. */
  private static Header find(String head, @Nullable Character delimiter, List<String> wanted) {
    Set<String> loose = wanted.stream().map(ColumnNames::loose).collect(Collectors.toSet());
    List<String> lines = head.lines().limit(LINES_SEARCHED).toList();
    Header best = new Header(',', 0, List.of(), "");
    long bestMatches = 0;
    for (char candidate : delimiters(delimiter)) {
      for (int line = 0; line < lines.size(); line++) {
        List<String> names =
            lines.get(line).isBlank()
                ? List.of()
                : names(Dialect.STANDARD.read(lines.get(line), below -> null, candidate).fields());
        long matches =
            names.stream().map(ColumnNames::loose).distinct().filter(loose::contains).count();
        if (matches > bestMatches || (bestMatches == 0 && names.size() > best.names.size())) {
          best = new Header(candidate, line, names, "");
          bestMatches = matches;
        }
      }
    }
    return new Header(
        best.delimiter,
        best.line,
        best.names,
        head.lines().skip(best.line + 1L).collect(Collectors.joining("\n")));
  }
}
