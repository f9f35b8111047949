package dealsmith.io.input.row;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.settings.InputSettings.DecimalMark;
import dealsmith.job.settings.SettingsLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowFilterTest {
  private static final InputSettings.Text SPELLING =
      SettingsLoader.defaults().load().input().text();

  /** A row each. The column m holds them in another order. */
  private static final List<@Nullable Object> VALUES =
      Arrays.asList(
          null,
          10L,
          -1L,
          0.5,
          "0",
          "true",
          "abc",
          "ABC",
          "O'Brien",
          "'",
          "a\\b",
          "a\\",
          "a\\\\b",
          "a%",
          "a--b",
          9007199254740993L,
          "2026-01-05 03:00:00");

  /** Each line has the rows that the first release kept, the columns it read, and the condition. */
  @Test
  void filtersMeanWhatTheyDidInTheFirstRelease() throws IOException {
    List<String> stored =
        Files.readAllLines(Path.of("src/test/resources/first-release/filters.tsv"));
    assertThat(stored).hasSizeGreaterThan(500);
    assertThat(stored.stream().filter(line -> !line.equals(outcome(line.split("\t", 3)[2]))))
        .isEmpty();
  }

  /** The first release read this spelling as IS NULL. */
  @Test
  void notNullInOneWordKeepsTheRowsWithAValue() {
    assertThat(outcome("n NOTNULL")).startsWith(".xxxxxxxxxxxxxxxx\t");
  }

  private static String outcome(String condition) {
    RowFilter filter;
    try {
      filter = new RowFilter("input.filter", condition, SPELLING);
    } catch (DealsmithException e) {
      return e.getMessage();
    }
    StringBuilder kept = new StringBuilder();
    for (int i = 0; i < VALUES.size(); i++) {
      int row = i;
      boolean keeps =
          filter
              .on(
                  field ->
                      () ->
                          VALUES.get(
                              field.names().contains("m") ? (3 * row + 1) % VALUES.size() : row),
                  new Prices(DecimalMark.AUTO, List.of(), false))
              .getAsBoolean();
      kept.append(keeps ? 'x' : '.');
    }
    String columns =
        filter.fields().stream()
            .map(field -> field.names().get(0) + (field.optional() ? "?" : ""))
            .collect(Collectors.joining(","));
    return kept + "\t" + columns + "\t" + condition;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "n",
        "NOT n",
        "*",
        "1 = 1",
        "10 = n",
        "n = m",
        "n = \"abc\"",
        "n = NULL",
        "n IN (10, NULL)",
        "n IN (SELECT 1)",
        "n = 5 + 5",
        "n = 10L",
        "n = 0x0A",
        "n = 'a' 'b'",
        "n = 'abc",
        "n = 'O\\'Brien'",
        "n = q'{abc}'",
        "n = DATE '2026-01-05'",
        "n <=> 10",
        "n = 10 m",
        "n = 10 = 10",
        "n = 10 AND",
        "n IS TRUE",
        "n LIKE 10",
        "n LIKE 'a%' ESCAPE '!'",
        "n RLIKE 'a'",
        "upper(n) = 'A'",
        "f(n, 1)",
        "between(n, 1)",
        "n + 1",
        "n = ()",
        "n = ?",
        "-- nothing"
      })
  void anythingElseIsRefused(String condition) {
    assertThatThrownBy(() -> new RowFilter("input.filter", condition, SPELLING))
        .isInstanceOfSatisfying(
            DealsmithException.class,
            e -> assertThat(e.kind()).isEqualTo(DealsmithException.Kind.USAGE))
        .hasMessageContainingAll("input.filter", condition, "is not understood");
  }
}
