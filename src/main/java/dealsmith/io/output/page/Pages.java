package dealsmith.io.output.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Locale;

/** Fills the HTML templates. Every value is escaped, and a missing one is an error. */
final class Pages {
  /** A labelled figure, with a remark under it. */
  record Stat(String label, String value, String note) {}

  private Pages() {}

  static byte[] render(String template, Object view) {
    return Mustache.compiler()
        .nullValue("")
        .emptyStringIsFalse(true)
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
  static String length(double share) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * Math.max(0, Math.min(1, share)));
  }
}
