package dealsmith.io.input.row;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.input.row.FilterSyntax.Kind;
import dealsmith.io.input.row.FilterSyntax.Node;
import dealsmith.io.input.row.FilterSyntax.Operand;
import dealsmith.io.input.settings.InputSettings;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A condition, as in {@code input.filter}: SQL comparisons of a column with constants. The constant
 * decides whether text, numbers or moments are compared, so a column's type may differ from file to
 * file.
 */
final class RowFilter {
  // SQL's three truth values, ordered so that AND is the least, OR the greatest and NOT the
  // negative.
  private static final int FALSE = -1;
  private static final int UNKNOWN = 0;
  private static final int TRUE = 1;
  private static final Pattern WHOLE = Pattern.compile("-?\\d{1,40}");

  private record Row(List<Cell> cells, Prices prices) {}

  private interface Condition {
    int test(Row row);
  }

  private final String setting;
  private final String source;
  private final InputSettings.Text spelling;
  private final List<String> columns = new ArrayList<>();
  private final Condition condition;

  RowFilter(String setting, String source, InputSettings.Text spelling) {
    this.setting = setting;
    this.source = source;
    this.spelling = spelling;
    // Spark's parser is slow to load, which a run without a filter is spared.
    condition = source.isBlank() ? row -> TRUE : compile(FilterSyntax.parse(source));
  }

  /** The columns that it reads. One whose name ends in {@code ?} may be absent. */
  List<Mapping.Field> fields() {
    return columns.stream()
        .map(
            name ->
                new Mapping.Field(
                    setting, List.of(name.replaceFirst("\\?$", "")), name.endsWith("?")))
        .toList();
  }

  /** Whether a source's current row meets the condition, given the cell of each field. */
  BooleanSupplier on(Function<Mapping.Field, Cell> cells, Prices prices) {
    Row row = new Row(fields().stream().map(cells).toList(), prices);
    return () -> condition.test(row) == TRUE;
  }

  private Condition compile(@Nullable Node node) {
    if (node instanceof FilterSyntax.Negation not) {
      Condition inner = compile(not.inner());
      return row -> -inner.test(row);
    } else if (node instanceof FilterSyntax.Both and) {
      return both(compile(and.left()), compile(and.right()));
    } else if (node instanceof FilterSyntax.Either or) {
      return either(compile(or.left()), compile(or.right()));
    } else if (node instanceof FilterSyntax.Test test && !test.operands().isEmpty()) {
      return test(
          test.operands().get(0), test.operator(), test.operands().stream().skip(1).toList());
    }
    throw unsupported(source);
  }

  private Condition test(Operand left, String operator, List<Operand> right) {
    if (operator.equals("in")) {
      return right.stream()
          .filter(item -> item.kind() != Kind.EMPTY_LIST)
          .map(item -> comparison(left, "=", item))
          .reduce(row -> FALSE, RowFilter::either);
    } else if (operator.matches("is(not)?null")) {
      int column = column(left);
      boolean wanted = operator.equals("isnull");
      return row -> truth((row.cells.get(column).text() == null) == wanted);
    } else if (operator.equals("between") && right.size() == 2) {
      return both(comparison(left, ">=", right.get(0)), comparison(left, "<=", right.get(1)));
    } else if (right.size() != 1) {
      throw unsupported(source);
    }
    return operator.matches("i?like")
        ? like(left, right.get(0), operator.equals("ilike"))
        : comparison(left, operator, right.get(0));
  }

  private Condition comparison(Operand left, String operator, Operand right) {
    int column = column(left);
    IntPredicate holds =
        switch (operator) {
          case "=" -> order -> order == 0;

          case "<" -> order -> order < 0;
          case "<=" -> order -> order <= 0;
          case ">" -> order -> order > 0;
          case ">=" -> order -> order >= 0;
          default -> throw unsupported(source);
        };
    if (right.kind() == Kind.TEXT) {
      String constant = right.value();
      // Results name an advertiser that is logged as 40.0 as 40, so that is what a user writes.
      boolean byName = operator.equals("=");
      Condition asText =
          onText(
              column,
              text ->
                  truth(
                      holds.test(text.compareTo(constant))
                          || (byName && WholeNumberIds.plain(text).equals(constant))));
      Instant moment =
          constant.matches("\\d{4}-\\d\\d-\\d\\d.*")
              ? new Timestamps(null, spelling.zone()).read(() -> constant)
              : null;
      if (moment == null) {
        return asText;
      }
      Timestamps timestamps = new Timestamps(spelling.timestampFormat(), spelling.zone());
      return row -> {
        Instant logged = timestamps.read(row.cells.get(column));
        return logged == null ? asText.test(row) : truth(holds.test(logged.compareTo(moment)));
      };
    } else if (right.written().matches("(?i)true|false")) {
      return onText(
          column,
          text ->
              truth(
                  holds.test(
                      (text.equals("1") ? "true" : text.equals("0") ? "false" : text)
                          .compareToIgnoreCase(right.written()))));
    }
    if (right.kind() != Kind.NUMBER) {
      throw unsupported(right.written());
    }
    BigDecimal constant = new BigDecimal(right.value());
    double rounded = constant.doubleValue();
    return row -> {
      Cell cell = row.cells.get(column);
      double number = row.prices.read(cell);
      if (Double.isNaN(number)) {
        return UNKNOWN;
      }
      // A large whole number may be an id. Its text has every digit, or is refused for losing some.
      String text = Math.abs(number) >= Cell.EXACT_AS_FLOAT ? cell.text() : null;
      return truth(
          holds.test(
              text != null && WHOLE.matcher(text).matches()
                  ? new BigDecimal(text).compareTo(constant)
                  : Double.compare(number + 0.0, rounded)));
    };
  }

  private Condition like(Operand left, Operand right, boolean anyCase) {
    if (right.kind() != Kind.TEXT) {
      throw unsupported(right.written());
    }
    String regex = Pattern.quote(right.value()).replace("%", "\\E.*\\Q").replace("_", "\\E.\\Q");
    Pattern pattern =
        Pattern.compile(regex, Pattern.DOTALL | (anyCase ? Pattern.CASE_INSENSITIVE : 0));
    return onText(column(left), text -> truth(pattern.matcher(text).matches()));
  }

  private int column(Operand operand) {
    if (operand.kind() != Kind.NAME) {
      throw unsupported(operand.written());
    }
    String name = operand.value();
    if (!columns.contains(name)) {
      columns.add(name);
    }
    return columns.indexOf(name);
  }

  private static Condition onText(int column, java.util.function.ToIntFunction<String> test) {
    return row -> {
      String text = row.cells.get(column).text();
      return text == null ? UNKNOWN : test.applyAsInt(text);
    };
  }

  private static Condition both(Condition a, Condition b) {
    return row -> Math.min(a.test(row), b.test(row));
  }

  private static Condition either(Condition a, Condition b) {
    return row -> Math.max(a.test(row), b.test(row));
  }

  private static int truth(boolean holds) {
    return holds ? TRUE : FALSE;
  }

  private DealsmithException unsupported(String part) {
    return DealsmithException.usage(
        "Setting "
            + setting
            + " is \""
            + source
            + "\", in which "
            + part
            + " is not understood. Compare a column with 'text' or a number, using =, <>, <, <=, >,"
            + " >=, IN, BETWEEN, LIKE or IS NULL, joined by AND, OR and NOT. Put `backticks` around"
            + " an unusual column name.");
  }
}
