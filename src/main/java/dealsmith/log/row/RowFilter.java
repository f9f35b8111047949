package dealsmith.log.row;

import dealsmith.error.DealsmithException;
import dealsmith.log.format.Cell;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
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
 * The condition in {@code input.filter}: SQL comparisons of a column with constants. The constant
 * decides whether text or numbers are compared, so a column's type may differ from file to file.
 */
final class RowFilter {
  // SQL's three truth values, ordered so that AND is the least, OR the greatest and NOT the
  // negative.
  private static final int FALSE = -1;
  private static final int UNKNOWN = 0;
  private static final int TRUE = 1;

  private interface Condition {
    int test(List<Cell> cells);
  }

  private final String source;
  private final List<String> columns = new ArrayList<>();
  private final Condition condition;

  RowFilter(String source) {
    this.source = source;
    try {
      condition =
          source.isBlank()
              ? cells -> TRUE
              : compile(CCJSqlParserUtil.parseCondExpression(source, false));
    } catch (JSQLParserException | net.sf.jsqlparser.parser.TokenMgrException e) {
      throw unsupported(source);
    }
  }

  /** The columns that it reads. */
  List<String> columns() {
    return columns;
  }

  /** Whether a row is kept, given a cell for each of {@link #columns}. */
  boolean keeps(List<Cell> cells) {
    return condition.test(cells) == TRUE;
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
      return negated(cells -> truth(cells.get(column).text() == null), isNull.isNot());
    } else if (expression instanceof InExpression in
        && in.getRightExpression() instanceof ExpressionList<?> items) {
      return negated(
          items.stream()
              .map(item -> comparison(in.getLeftExpression(), "=", item))
              .reduce(cells -> FALSE, RowFilter::either),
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
      return onText(column, text -> truth(holds.test(text.compareTo(constant))));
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
    return onText(
        column,
        text -> {
          try {
            return truth(
                holds.test(new BigDecimal(text.strip().replace(',', '.')).compareTo(constant)));
          } catch (NumberFormatException e) {
            return UNKNOWN;
          }
        });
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
    return cells -> {
      String text = cells.get(column).text();
      return text == null ? UNKNOWN : test.applyAsInt(text);
    };
  }

  private static Condition both(Condition a, Condition b) {
    return cells -> Math.min(a.test(cells), b.test(cells));
  }

  private static Condition either(Condition a, Condition b) {
    return cells -> Math.max(a.test(cells), b.test(cells));
  }

  private static Condition negated(Condition condition, boolean negate) {
    return negate ? cells -> -condition.test(cells) : condition;
  }

  private static int truth(boolean holds) {
    return holds ? TRUE : FALSE;
  }

  private DealsmithException unsupported(Object part) {
    return DealsmithException.usage(
        "Setting input.filter is \""
            + source
            + "\", in which "
            + part
            + " is not understood. Compare a column with 'text' or a number, using =, <>, <, <=, >,"
            + " >=, IN, BETWEEN, LIKE or IS NULL, joined by AND, OR and NOT. Put `backticks` around"
            + " an unusual column name.");
  }
}
