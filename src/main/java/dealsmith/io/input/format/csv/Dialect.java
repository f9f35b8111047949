package dealsmith.io.input.format.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A way to write a field that holds a delimiter, a quote or a line break. */
enum Dialect {
  /** RFC 4180, as spreadsheets and BigQuery write it: a quote is doubled within quotes. */
  STANDARD(true, false, false),
  /** Spark's default: within quotes, a backslash goes before a quote or a backslash. */
  ESCAPED_IN_QUOTES(true, true, false),
  /** Snowflake, Redshift, MySQL, Postgres and Hive: a backslash escapes in any field. */
  ESCAPED(true, true, true),
  /** The same writers with quoting turned off, so that a field may start with a lone quote. */
  UNQUOTED(false, true, true);

  /** How many characters a field may have before its quote is taken to be unclosed. */
  static final int MAX_FIELD = 500_000;

  /** What is wrong with a row's quotes, from the least serious to the most. */
  enum Flaw {
    NONE,
    /** The text ends within a field. */
    UNFINISHED,
    /** A quote is followed by more of its field. The field is then kept as it was written. */
    STRAY_QUOTE,
    TOO_LONG
  }

  /** One reading of a row: its fields, of which a blank one is null, and the lines that it took. */
  record Row(@Nullable String[] fields, int lines, Flaw flaw) {
    boolean fits(int width) {
      return flaw == Flaw.NONE && fields.length == width;
    }
  }

  private final boolean quotes;
  private final boolean escapesInQuotes;
  private final boolean escapesAnywhere;

  Dialect(boolean quotes, boolean escapesInQuotes, boolean escapesAnywhere) {
    this.quotes = quotes;
    this.escapesInQuotes = escapesInQuotes;
    this.escapesAnywhere = escapesAnywhere;
  }

  /**
   * Reads the row that starts with a line. Space around a field is dropped, unless it is quoted.
   *
   * @param below gives the line that many lines further down, or null past the end of the text
   */
  Row read(String line, IntFunction<@Nullable String> below, char delimiter) {
    return new Reading(line, below, delimiter).row();
  }

  private final class Reading {
    private final IntFunction<@Nullable String> below;
    private final char delimiter;
    private final StringBuilder field = new StringBuilder();
    private String line;
    private int at;
    private int lines = 1;
    private Flaw flaw = Flaw.NONE;

    Reading(String line, IntFunction<@Nullable String> below, char delimiter) {
      this.line = line;
      this.below = below;
      this.delimiter = delimiter;
    }

    Row row() {
      List<@Nullable String> fields = new ArrayList<>();
      do {
        field.setLength(0);
        skipSpace();
        String text = quotes && isAt('"') ? quoted() : bare();
        fields.add(text.isEmpty() ? null : text);
      } while (at++ < line.length());
      return new Row(fields.toArray(new String[0]), lines, flaw);
    }

    private String bare() {
      while (at < line.length() && !isAt(delimiter)) {
        char c = line.charAt(at++);
        if (c != '\\' || !escapesAnywhere) {
          field.append(c);
        } else if (at < line.length()) {
          unescape();
        } else if (!continues()) {
          break;
        }
      }
      return field.toString().trim();
    }

    private String quoted() {
      at++;
      while (at < line.length() || continues()) {
        if (at == line.length()) {
          continue;
        }
        char c = line.charAt(at++);
        if (c == '\\' && escapesInQuotes) {
          unescape();
        } else if (c != '"') {
          field.append(c);
        } else if (isAt('"')) {
          field.append(line.charAt(at++));
        } else {
          return closed();
        }
      }
      return field.toString();
    }

    private String closed() {
      int afterQuote = at;
      skipSpace();
      if (at == line.length() || isAt(delimiter)) {
        return field.toString();
      }
      note(Flaw.STRAY_QUOTE);
      at = afterQuote;
      field.insert(0, '"').append('"');
      return bare();
    }

    /** Takes what follows a backslash. One that escapes nothing, as in \N, stays in the field. */
    private void unescape() {
      if (isAt('"') || isAt('\\') || (escapesAnywhere && isAt(delimiter))) {
        field.append(line.charAt(at++));
      } else if (at < line.length() || !escapesAnywhere) {
        field.append('\\');
      }
    }

    /** Carries the field over a line break, and says whether there was a line to go on with. */
    private boolean continues() {
      field.append('\n');
      String next = field.length() > MAX_FIELD ? null : below.apply(lines);
      if (next == null) {
        note(field.length() > MAX_FIELD ? Flaw.TOO_LONG : Flaw.UNFINISHED);
        return false;
      }
      line = next;
      lines++;
      at = 0;
      return true;
    }

    private void note(Flaw found) {
      flaw = found.compareTo(flaw) > 0 ? found : flaw;
    }

    private boolean isAt(char c) {
      return at < line.length() && line.charAt(at) == c;
    }

    private void skipSpace() {
      while (at < line.length() && line.charAt(at) <= ' ' && !isAt(delimiter)) {
        at++;
      }
    }
  }
}
