package dealsmith.io.input.format.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dealsmith.io.input.cursor.GatheredValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FlatJsonLinesTest {
  private static final int LINES = 300;
  private static final List<String> COLUMNS = List.of("a", "ab", "b");

  // Many of these start as another does.
  private static final List<String> NAMES =
      List.of("'a':", "'a': ", "'a':  ", " 'a' :", "'ab':", "'b':", "'c':", "'abc':");
  private static final List<String> VALUES =
      List.of("1", "1 ", "12", "1.5", "1.5e3", "''", "'1'", "'1,'", "'1}'", "null", "true", "[1]");

  /** Each line is the one before it with one field changed, added or dropped, or with none. */
  @Property(tries = 100, seed = "8")
  void aLineThatIsNearlyTheLastOneMeansWhatJacksonMakesOfIt(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>();
    List<String> fields = new ArrayList<>();
    while (lines.size() < LINES) {
      int at = random.nextInt(4);
      String value = VALUES.get(random.nextInt(VALUES.size()));
      String field = NAMES.get(random.nextInt(NAMES.size())) + value;
      if (at >= fields.size()) {
        fields.add(random.nextInt(fields.size() + 1), field);
      } else {
        switch (random.nextInt(5)) {
          case 0 -> fields.set(at, field);
          case 1 -> fields.set(at, fields.get(at).replaceFirst(":.*", ":" + value));
          case 2 -> {}
          default -> fields.remove(at);
        }
      }
      lines.add("{" + String.join(",", fields).replace('\'', '"') + "}\n");
    }
    char[] text = String.join("", lines).toCharArray();
    FlatJsonLines flat = new FlatJsonLines(COLUMNS);
    GatheredValues[] values = {new GatheredValues(), new GatheredValues(), new GatheredValues()};
    int[][] ids = new int[COLUMNS.size()][LINES];
    ObjectMapper json = new ObjectMapper();

    int gathered = 0;
    for (int row = 0, start = 0; row < LINES; start += lines.get(row++).length()) {
      int end = flat.gather(text, start, values, ids, row);
      if (end == FlatJsonLines.NOT_FLAT) {
        continue;
      }
      gathered++;
      assertThat(end).isEqualTo(start + lines.get(row).length() - 1);
      Map<?, ?> record = json.readValue(lines.get(row), Map.class);
      for (int column = 0; column < COLUMNS.size(); column++) {
        Object spelling = values[column].value(ids[column][row]);
        assertThat(spelling == null ? null : FlatJsonLines.meaning(spelling.toString()))
            .as(lines.get(row))
            .isEqualTo(record.get(COLUMNS.get(column)));
      }
    }
    assertThat(gathered).isGreaterThan(LINES / 5);
  }
}
