package dealsmith.io.input.row;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.settings.InputSettings;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import net.sf.jsqlparser.JSQLParserException;
import net.sf.jsqlparser.expression.DoubleValue;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.Parenthesis;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ComparisonOperator;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.schema.Column;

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
    try {
      condition =
          source.isBlank()
              ? row -> TRUE
              : compile(CCJSqlParserUtil.parseCondExpression(source, false));
    } catch (JSQLParserException | net.sf.jsqlparser.parser.TokenMgrException e) {
      throw unsupported(source);
    }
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

  private Condition compile(Expression expression) {
    if (expression instanceof Parenthesis inner) {
      return compile(inner.getExpression());
    } else if (expression instanceof NotExpression not) {
      return negated(compile(not.getExpression()), true);
    } else if (expression instanceof AndExpression and) {
      return both(compile(and.getLeftExpression()), compile(and.getRightExpression()));
    } else if (expression instanceof OrExpression or) {
      return either(compile(or.getLeftExpression()), compile(or.getRightExpression()));
    } else if (expression instanceof IsNullExpression isNull) {
      int column = column(isNull.getLeftExpression());
      return negated(row -> truth(row.cells.get(column).text() == null), isNull.isNot());
    } else if (expression instanceof InExpression in
        && in.getRightExpression() instanceof ExpressionList<?> items) {
      return negated(
          items.stream()
              .map(item -> comparison(in.getLeftExpression(), "=", item))
              .reduce(row -> FALSE, RowFilter::either),
          in.isNot());
    } else if (expression instanceof Between range) {
      Expression column = range.getLeftExpression();
      return negated(
          both(
              comparison(column, ">=", range.getBetweenExpressionStart()),
              comparison(column, "<=", range.getBetweenExpressionEnd())),
          range.isNot());
    } else if (expression instanceof LikeExpression like) {
      return negated(like(like), like.isNot());
    } else if (expression instanceof ComparisonOperator compared) {
      return comparison(
          compared.getLeftExpression(),
          compared.getStringExpression(),
          compared.getRightExpression());
    }
    throw unsupported(expression);
  }

  private Condition comparison(Expression left, String operator, Expression right) {
    int column = column(left);
    IntPredicate holds =
        switch (operator) {
          case "=" -> order -> order == 0;
          case "<>", "!=" -> order -> order != 0;
          case "<" -> order -> order < 0;
          case "<=" -> order -> order <= 0;
          case ">" -> order -> order > 0;
          case ">=" -> order -> order >= 0;
          default -> throw unsupported(operator);
        };
    if (right instanceof StringValue quoted) {
      String constant = quoted.getNotExcapedValue();
      Condition asText = onText(column, text -> truth(holds.test(text.compareTo(constant))));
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
    } else if (right.toString().matches("(?i)true|false")) {
      return onText(
          column,
          text ->
              truth(
                  holds.test(
                      (text.equals("1") ? "true" : text.equals("0") ? "false" : text)
                          .compareToIgnoreCase(right.toString()))));
    }
    Expression unsigned = right instanceof SignedExpression signed ? signed.getExpression() : right;
    if (!(unsigned instanceof LongValue || unsigned instanceof DoubleValue)) {
      throw unsupported(right);
    }
    BigDecimal constant = new BigDecimal(right.toString());
    return row -> {
      Cell cell = row.cells.get(column);
      String text = cell.text();
      // A whole number may be a 64-bit id, which a double would round.
      if (text != null && WHOLE.matcher(text).matches()) {
        return truth(holds.test(new BigDecimal(text).compareTo(constant)));
      }
      double number = row.prices.read(cell);
      return Double.isNaN(number)
          ? UNKNOWN
          : truth(holds.test(Double.compare(number + 0.0, constant.doubleValue())));
    };
  }

  private Condition like(LikeExpression like) {
    String keyword = like.getLikeKeyWord().name();
    if (!(like.getRightExpression() instanceof StringValue quoted)
        || !keyword.matches("I?LIKE")
        || like.getEscape() != null) {
      throw unsupported(like);
    }
    String regex =
        Pattern.quote(quoted.getNotExcapedValue()).replace("%", "\\E.*\\Q").replace("_", "\\E.\\Q");
    Pattern pattern =
        Pattern.compile(
            regex, Pattern.DOTALL | (keyword.equals("ILIKE") ? Pattern.CASE_INSENSITIVE : 0));
    return onText(column(like.getLeftExpression()), text -> truth(pattern.matcher(text).matches()));
  }

  private int column(Expression expression) {
    if (!(expression instanceof Column column)) {
      throw unsupported(expression);
    }
    String name = column.getFullyQualifiedName().replaceAll("[`\"]", "");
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

  private static Condition negated(Condition condition, boolean negate) {
    return negate ? row -> -condition.test(row) : condition;
  }

  private static int truth(boolean holds) {
    return holds ? TRUE : FALSE;
  }

  private DealsmithException unsupported(Object part) {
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
