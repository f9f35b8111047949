package dealsmith.io.sheet;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import dealsmith.error.DealsmithException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * A small table as a spreadsheet saves it: with any usual delimiter, its columns in any order,
 * perhaps under a title, and its numbers in the user's own format. Every refusal is bad input, and
 * names the file, the row as the spreadsheet numbers it, the column and the value.
 */
public final class Sheet {
  /** What a spreadsheet would run as a formula or damage as a number, guarded already or not. */
  private static final Pattern NOT_TEXT =
      Pattern.compile(
          "(?s)'*(\\s*[=+\\-@\uff1d\uff0b\uff0d\uff20].*|[\t\r].*|0\\d+|\\d{16,}|\\d+[eE]\\d+)");

  private final String name;
  private final Layout layout;
  private final List<Row> rows = new ArrayList<>();
  private final SheetNumbers numbers;

  /** The text's rows under one delimiter, and the one that has most of the required columns. */
  private record Layout(
      char delimiter, List<List<String>> lines, int header, List<String> columns, long matches) {}

  /**
   * Reads a file's text.
   *
   * @param name the file, for messages
   * @param required the columns that it must have, in lower case with underscores
   * @param names the columns of names. The numbers in all others together show the decimal mark
   */
  public Sheet(String name, String text, List<String> required, List<String> names) {
    this.name = name;
    if (text.startsWith("PK\3\4") || text.indexOf('\0') >= 0) {
      throw DealsmithException.input(name + " is not text. Save it as CSV.");
    }
    layout = layout(text.replaceAll("\r\n?", "\n"), required);
    requireColumns(required);
    for (int line = layout.header + 1; line < layout.lines.size(); line++) {
      Row row = new Row(line + 1, layout.lines.get(line));
      if (!row.cells.stream().allMatch(String::isBlank)) {
        row.checkShape(
            line == layout.lines.size() - 1 && !StringUtils.endsWithAny(text, "\n", "\r"));
        rows.add(row);
      }
    }
    numbers =
        new SheetNumbers(
            rows.stream().flatMap(row -> row.cellsOutside(names)).toList(),
            layout.delimiter == ',');
  }

  /** Text as a CSV field that a spreadsheet keeps as text, and that {@link Row#text} gives back. */
  public static String field(String text) {
    String inert = NOT_TEXT.matcher(text).matches() ? "'" + text : text;
    return inert.matches("(?s).*[\",;\t\r\n].*|\\s.*|.*\\s")
        ? '"' + inert.replace("\"", "\"\"") + '"'
        : inert;
  }

  /** The first column with a name that is not among the known ones. */
  public Optional<String> columnBeyond(List<String> known) {
    return layout.columns.stream()
        .filter(column -> !column.isBlank() && !known.contains(column))
        .findFirst();
  }

  public boolean hasColumn(String column) {
    return layout.columns.contains(column);
  }

  /** The first column whose cells are all among some words, given in lower case. */
  public Optional<String> columnOf(Collection<String> words) {
    return IntStream.range(0, layout.columns.size())
        .filter(
            place ->
                !rows.isEmpty()
                    && rows.stream()
                        .allMatch(
                            row ->
                                words.contains(row.cell(place).strip().toLowerCase(Locale.ROOT))))
        .mapToObj(layout.columns::get)
        .findFirst();
  }

  /** The rows below the header, but for blank ones. */
  public List<Row> rows() {
    return List.copyOf(rows);
  }

  private Layout layout(String text, List<String> required) {
    Layout best = new Layout(',', List.of(), 0, List.of(), -1);
    for (char delimiter : new char[] {',', ';', '\t', '|'}) {
      List<List<String>> lines = split(text, delimiter);
      for (int line = 0; line < lines.size() && best.matches < required.size(); line++) {
        List<String> columns =
            lines.get(line).stream()
                .map(cell -> cell.replace("\uFEFF", "").replaceAll("[\\h_-]+", " ").strip())
                .map(cell -> cell.toLowerCase(Locale.ROOT).replace(' ', '_'))
                .toList();
        long matches = required.stream().filter(columns::contains).count();
        if (matches > best.matches) {
          best = new Layout(delimiter, lines, line, columns, matches);
        }
      }
    }
    return best;
  }

  private List<List<String>> split(String text, char delimiter) {
    CsvParserSettings syntax = new CsvParserSettings();
    syntax.getFormat().setDelimiter(delimiter);
    syntax.getFormat().setLineSeparator("\n");
    syntax.setCommentProcessingEnabled(false);
    syntax.setReadInputOnSeparateThread(false);
    syntax.setSkipEmptyLines(false);
    syntax.setMaxCharsPerColumn(-1);
    syntax.setMaxColumns(20_000);
    syntax.setNullValue("");
    syntax.setEmptyValue("");
    try {
      return new CsvParser(syntax)
          .parseAll(new StringReader(text)).stream().map(Arrays::asList).toList();
    } catch (TextParsingException e) {
      throw DealsmithException.input(
          name + " has too many columns near row " + (e.getLineIndex() + 1) + ". Save it as CSV.");
    }
  }

  private void requireColumns(List<String> required) {
    List<String> missing =
        required.stream().filter(each -> !layout.columns.contains(each)).toList();
    if (!missing.isEmpty()) {
      throw DealsmithException.input(
          name
              + " has no column "
              + String.join(", ", missing)
              + ". It needs a header row with "
              + String.join(", ", required)
              + ".");
    }
  }

  /** A row, whose cells are found by column name. A column that the sheet lacks is blank. */
  public final class Row {
    private final int number;
    private final List<String> cells;

    private Row(int number, List<String> cells) {
      this.number = number;
      this.cells = cells;
    }

    /** The file and the row, to start a message with. */
    public String where() {
      return name + ", row " + number;
    }

    /** The row's number, as the spreadsheet shows it. */
    public int line() {
      return number;
    }

    public boolean has(String column) {
      return !cell(column).isBlank();
    }

    /** A cell's text, which must not be blank, without the apostrophe that guarded it. */
    public String text(String column) {
      if (!has(column)) {
        throw bad(column, "Fill it in, or delete the row");
      }
      String cell = cell(column);
      return cell.startsWith("'") && NOT_TEXT.matcher(cell).matches() ? cell.substring(1) : cell;
    }

    /** A cell's number, whose scale shows how it was rounded. It may have a currency sign. */
    public BigDecimal number(String column) {
      List<BigDecimal> readings = numbers.readings(cell(column));
      if (readings.size() != 1) {
        throw bad(
            column,
            readings.isEmpty()
                ? "Give a number"
                : "That could be a decimal mark or a thousands separator, so add a decimal place");
      }
      return readings.get(0);
    }

    /**
     * A cell's number, where the size to expect is known. Of the two readings of {@code 2,080}, one
     * within a factor of ten of that size wins, whatever mark the other cells use.
     */
    public BigDecimal numberNear(String column, double expected) {
      return SheetNumbers.possible(cell(column)).stream()
          .filter(reading -> Math.abs(Math.log10(reading.doubleValue() / expected)) <= 1)
          .findFirst()
          .orElseGet(() -> number(column));
    }

    /** A cell's number, if it clearly holds one. For columns that a run can do without. */
    public Optional<BigDecimal> figure(String column) {
      List<BigDecimal> readings = numbers.readings(cell(column));
      return readings.size() == 1 ? Optional.of(readings.get(0)) : Optional.empty();
    }

    /** The currency's sign or code that stands beside a cell's number, or empty. */
    public String currency(String column) {
      return SheetNumbers.currency(cell(column));
    }

    /** A cell's number from 0 to 1, which may be written as a percentage. */
    public double share(String column) {
      double share = change(column);
      if (share < 0 || share > 1) {
        throw bad(column, "Give a share from 0 to 1, or from 0% to 100%");
      }
      return share;
    }

    /** A cell's fraction of either sign, which may be written as a percentage. */
    public double change(String column) {
      String cell = cell(column);
      boolean percent = cell.endsWith("%");
      // No fraction reaches a thousand, so a doubtful mark is a decimal mark.
      return SheetNumbers.possible(percent ? StringUtils.chop(cell) : cell).stream()
          .min(Comparator.comparing(BigDecimal::abs))
          .orElseThrow(() -> bad(column, "Give a number"))
          .movePointLeft(percent ? 2 : 0)
          .doubleValue();
    }

    /** The refusal of a cell, with a sentence that says what to do. */
    public DealsmithException bad(String column, String remedy) {
      String value = has(column) ? "'" + StringUtils.abbreviate(cell(column), 80) + "'" : "blank";
      return DealsmithException.input(
          where() + ": " + column + " is " + value + ". " + remedy + ".");
    }

    private String cell(String column) {
      int place = layout.columns.indexOf(column);
      if (place != layout.columns.lastIndexOf(column)) {
        throw DealsmithException.input(name + " has two columns " + column + ". Remove one.");
      }
      return cell(place);
    }

    private String cell(int place) {
      return place < 0 || place >= cells.size() ? "" : cells.get(place);
    }

    private Stream<String> cellsOutside(List<String> columns) {
      return IntStream.range(0, layout.columns.size())
          .filter(place -> !columns.contains(layout.columns.get(place)))
          .mapToObj(this::cell);
    }

    private void checkShape(boolean unended) {
      int width = layout.columns.size();
      String fault = "";
      if (cells.stream()
          .map(cell -> StringUtils.substringAfter(cell, "\n"))
          .anyMatch(rest -> StringUtils.countMatches(rest, layout.delimiter) >= width - 1)) {
        fault = "a quote is not closed, and takes in the rows after it. Close or remove it.";
      } else if (!cells.stream().skip(width).allMatch(String::isBlank)) {
        fault =
            "it has more cells than the header. Name every column, and put quotes around a cell"
                + " that holds the delimiter, such as a price with a decimal comma.";
      } else if (unended && cells.size() < width) {
        fault = "the file ends in the middle of this row. Save it again.";
      }
      if (!fault.isEmpty()) {
        throw DealsmithException.input(where() + ": " + fault);
      }
    }
  }
}
