package dealsmith.io.output.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.DefaultCollector;
import com.samskivert.mustache.Mustache;
import dealsmith.io.text.Figures;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Fills the HTML templates. Every value is escaped, and a missing one is an error.
 *
 * <p>A template says how to spell a value with a suffix, as in {@code {{payment.money}}}, so it can
 * show a result's own records. A null value is blank under any suffix. On a list, the suffix {@code
 * folds} gives the parts of a long table.
 */
final class Pages {
  private static final Map<String, DoubleFunction<String>> NUMBER_SUFFIXES =
      Map.of(
          "count", Figures::count,
          "money", Figures::money,
          "signed", Figures::signed,
          "percent", Figures::percent,
          "points", Figures::points,
          "minimumShare", Figures::minimumShare,
          "exactPrice", Figures::price,
          "quote", Figures::quote,
          "asFloor", Figures::floor,
          "css", Pages::cssLength);

  /** A page is sent to other people, who need not see a file's whole path. */
  private static final Map<String, UnaryOperator<String>> TEXT_SUFFIXES =
      Map.of(
          "words", id -> id.replace('_', ' '),
          "lastFolder", path -> path.replaceFirst("^.*/([^/]*/[^/]*)$", "$1"));

  /**
   * A part of a long table. The first rows are always shown, and the rest open on a click.
   *
   * @param folded whether these are the rest
   */
  record Fold<T>(List<T> rows, boolean folded) {
    private static final int SHOWN = 10;

    /** So few rows are not worth a click. */
    private static final int FEWEST_FOLDED = 4;

    /** The parts of a table, of which an empty one has none. */
    static <T> List<Fold<T>> of(List<T> rows) {
      if (rows.size() < SHOWN + FEWEST_FOLDED) {
        return rows.isEmpty() ? List.of() : List.of(new Fold<>(rows, false));
      }
      return List.of(
          new Fold<>(rows.subList(0, SHOWN), false),
          new Fold<>(rows.subList(SHOWN, rows.size()), true));
    }
  }

  private static final class Suffixes extends DefaultCollector {
    private final Map<String, DoubleFunction<String>> numbers = new HashMap<>(NUMBER_SUFFIXES);

    Suffixes(Map<String, DoubleFunction<String>> further) {
      numbers.putAll(further);
    }

    @Override
    public Mustache.@Nullable VariableFetcher createFetcher(Object owner, String name) {
      DoubleFunction<String> number = numbers.get(name);
      UnaryOperator<String> text = TEXT_SUFFIXES.get(name);
      if (owner instanceof Number && number != null) {
        return (value, suffix) -> number.apply(((Number) value).doubleValue());
      } else if (owner instanceof String && text != null) {
        return (value, suffix) -> text.apply((String) value);
      } else if (owner instanceof List && name.equals("folds")) {
        return (value, suffix) -> Fold.of((List<?>) value);
      }
      return super.createFetcher(owner, name);
    }
  }

  private Pages() {}

  static byte[] render(String template, Object view) {
    return render(template, view, Map.of());
  }

  /** The same, with further suffixes for numbers. */
  static byte[] render(String template, Object view, Map<String, DoubleFunction<String>> suffixes) {
    return Mustache.compiler()
        .nullValue("")
        .emptyStringIsFalse(true)
        .withCollector(new Suffixes(suffixes))
        .withLoader(Pages::open)
        .loadTemplate(template)
        .execute(view)
        .getBytes(UTF_8);
  }

  private static Reader open(String name) {
    return new InputStreamReader(
        requireNonNull(Pages.class.getResourceAsStream("/templates/" + name)), UTF_8);
  }

  /** A share as a CSS length, kept within its track. */
  private static String cssLength(double share) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * Math.max(0, Math.min(1, share)));
  }
}
