package dealsmith.io.input.row;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser$;
import org.jspecify.annotations.Nullable;
import scala.runtime.BoxedUnit;

/**
 * Parses a condition with Spark's SQL parser.
 *
 * <p>Spark sees a placeholder for each name and constant. What it would make of them depends on its
 * version and settings: a backslash, a doubled quote, a name in double quotes, a column named as a
 * keyword. Here they are read as in standard SQL, everywhere.
 */
final class FilterSyntax {
  private static final String LETTER = "[\\w$#@[^\\x00-\\x7f]]";
  private static final String PART = "(?:\"(?:[^\"]|\"\")*+\"|`[^`]*`|" + LETTER + "++)";
  private static final String WORD_END = "(?!" + LETTER + "|\\.)";

  /** Comments, and the words of other SQL dialects that change nothing here. */
  private static final String IGNORED =
      "(?:--|//)[^\\r"
          + "\\n"
          + "]*|/\\*.*?\\*/|\\(\\s*\\+\\s*\\)|BINARY(?=\\s*')"
          + "|GLOBAL(?=\\s+(?:NOT\\s+)?IN\\b)|PRIOR(?=\\s+(?!(?:NOT|IN|BETWEEN|I?LIKE|IS)\\b)[\\w`\"])";

  private static final Pattern TOKEN =
      Pattern.compile(
          String.join(
              "|",
              "(?<ignored>" + IGNORED + ")",
              "(?:[UENRB]|RB|_utf8)?'(?<text>(?:[^']|'')*+)'",
              "(?<number>(?:[+-]\\s*)?(?>(?:\\d+\\.?\\d*|\\.\\d+)(?:E[+-]?\\d+)?))" + WORD_END,
              "(?<empty>\\(\\s*\\))",
              "(?:AND|OR|NOT\\s+ISNULL|NOT|IN|BETWEEN|I?LIKE|IS|NULL|ISNULL|NOTNULL)" + WORD_END,
              "&&",
              "(?<name>" + PART + "(?:\\s*(?:\\.+|:)\\s*" + PART + ")*(?:\\[\\d+])*)"),
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private static final Pattern NAME_PIECE = Pattern.compile(PART + "|[.:\\[\\]]");

  /** A condition, or a part of one. */
  sealed interface Node {}

  record Both(Node left, Node right) implements Node {}

  record Either(Node left, Node right) implements Node {}

  record Negation(Node inner) implements Node {}

  /** A test of the first operand: a comparison's symbol, or a word such as {@code in}. */
  record Test(String operator, List<Operand> operands) implements Node {}

  /** A name or a constant: its value without quotes, and how it was written. */
  record Operand(Kind kind, String value, String written) {}

  enum Kind {
    NAME,
    TEXT,
    NUMBER,
    EMPTY_LIST
  }

  private final List<Operand> operands = new ArrayList<>();

  private FilterSyntax() {}

  /** Gives null unless the text is tests of names and constants, joined by AND, OR and NOT. */
  static @Nullable Node parse(String condition) {
    FilterSyntax syntax = new FilterSyntax();
    StringBuilder masked = new StringBuilder();
    Matcher token = TOKEN.matcher(condition);
    while (token.find()) {
      token.appendReplacement(masked, " " + syntax.mask(token) + " ");
    }
    Expression parsed;
    try {
      parsed = CatalystSqlParser$.MODULE$.parseExpression(token.appendTail(masked).toString());
    } catch (Exception e) { // Scala does not declare its ParseException.
      return null;
    }
    return syntax.node(parsed);
  }

  private String mask(Matcher token) {
    String written = token.group();
    if (token.group("ignored") != null) {
      return "";
    } else if (token.group("text") != null) {
      return placeholder(Kind.TEXT, token.group("text").replace("''", "'"), written);
    } else if (token.group("empty") != null) {
      return "(" + placeholder(Kind.EMPTY_LIST, "", written) + ")";
    } else if (token.group("number") != null) {
      return placeholder(Kind.NUMBER, written.replaceAll("\\s", ""), written);
    } else if (token.group("name") != null) {
      Stream<String> parts =
          NAME_PIECE
              .matcher(written)
              .results()
              .map(MatchResult::group)
              .map(piece -> piece.equals(":") ? "." : piece);
      return placeholder(
          Kind.NAME, parts.collect(Collectors.joining()).replaceAll("[`\"]", ""), written);
    }
    return switch (written.toUpperCase(Locale.ROOT).replaceAll("\\s+", " ")) {
      case "&&" -> "AND";
      case "ISNULL" -> "IS NULL";
      case "NOTNULL", "NOT ISNULL" -> "IS NOT NULL";
      default -> written;
    };
  }

  private String placeholder(Kind kind, String value, String written) {
    operands.add(new Operand(kind, value, written));
    return "_" + (operands.size() - 1);
  }

  private @Nullable Node node(Expression expression) {
    if (expression instanceof Not not) {
      Node inner = node(not.child());
      return inner == null ? null : new Negation(inner);
    } else if (expression instanceof And and) {
      return joined(and.left(), and.right(), Both::new);
    } else if (expression instanceof Or or) {
      return joined(or.left(), or.right(), Either::new);
    }
    // An expression's children are a Scala collection, whose type differs between Spark's lines.
    List<Expression> tree = new ArrayList<>();
    expression.foreach(
        part -> {
          tree.add(part);
          return BoxedUnit.UNIT;
        });
    List<Operand> tested = new ArrayList<>();
    for (Expression child : tree.subList(1, tree.size())) {
      if (!(child instanceof UnresolvedAttribute leaf) || !leaf.name().matches("_\\d+")) {
        return null;
      }
      tested.add(operands.get(Integer.parseInt(leaf.name().substring(1))));
    }
    return new Test(operator(expression), tested);
  }

  private @Nullable Node joined(Expression left, Expression right, BinaryOperator<Node> join) {
    Node first = node(left);
    Node second = node(right);
    return first == null || second == null ? null : join.apply(first, second);
  }

  /** Spark 4 gives BETWEEN as a function of that name, and Spark 3.5 as two comparisons. */
  private static String operator(Expression test) {
    if (test instanceof BinaryComparison comparison) {
      return comparison.symbol();
    }
    String name = test instanceof UnresolvedFunction ? test.prettyName() : test.nodeName();
    return name.toLowerCase(Locale.ROOT);
  }
}
