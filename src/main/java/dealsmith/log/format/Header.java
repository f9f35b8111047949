package dealsmith.log.format;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The header of a delimited file, found among its first lines.
 *
 * @param line how many lines stand above it, such as a title
 * @param rows the text below it, as far as it was read
 */
record Header(char delimiter, int line, List<String> names, String rows) {
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|', '^');
  private static final int LINES_SEARCHED = 50;
  private static final int MAX_COLUMNS = 10_000;

  /** The line and delimiter that give most of the wanted names, or else the most columns. */
  static Header find(String head, @Nullable Character delimiter, List<String> wanted) {
    Set<String> loose = wanted.stream().map(Names::loose).collect(Collectors.toSet());
    List<String> lines = head.lines().limit(LINES_SEARCHED).toList();
    Header best = new Header(',', 0, List.of(), "");
    long bestMatches = 0;
    for (char candidate : delimiter == null ? DELIMITERS : List.of(delimiter)) {
      CsvParser parser = new CsvParser(syntax(candidate, -1));
      for (int line = 0; line < lines.size(); line++) {
        String[] cells = parser.parseLine(lines.get(line));
        List<String> names =
            cells == null
                ? List.of()
                : Arrays.stream(cells).map(cell -> cell == null ? "" : cell).toList();
        long matches = names.stream().map(Names::loose).distinct().filter(loose::contains).count();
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

  /** RFC 4180 with the given delimiter; fields are trimmed, and a blank one is null. */
  static CsvParserSettings syntax(char delimiter, int maxField) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setReadInputOnSeparateThread(false);
    settings.setInputBufferSize(1 << 16);
    settings.setMaxColumns(MAX_COLUMNS);
    settings.setMaxCharsPerColumn(maxField);
    return settings;
  }
}
