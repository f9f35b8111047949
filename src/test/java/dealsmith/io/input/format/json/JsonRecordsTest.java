package dealsmith.io.input.format.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class JsonRecordsTest {
  private static final List<String> PIECES =
      List.of(
          "{\"a\":1.5,\"b\":\"x\\\"}\"}\n",
          "{\"a\":[{\"c\":null},2],\"b\":true}\n",
          "{}\n",
          "{\"a\":2} {\"a\":3}\n",
          "{\"a\":4},\n",
          "{\"a\":5} \n\n",
          "{\"a\":\n  6}\n",
          "{\"a\":\n7}\n",
          "{\"a\":\"cut\n",
          "{\"a\":x}\n",
          "text\n");

  /** The text fills the buffer more than once. */
  @Property(tries = 10, seed = "5")
  void linesParsedInPlaceAreTheRecordsThatCuttingGives(@ForAll long seed) throws IOException {
    String text =
        new Random(seed)
            .ints(10_000, 0, PIECES.size())
            .mapToObj(PIECES::get)
            .collect(Collectors.joining());
    JsonTrees trees = new JsonTrees();
    JsonRecords cut = new JsonRecords(new StringReader(text), JsonRecords.Shape.LINES);
    JsonRecords quick = new JsonRecords(new StringReader(text), JsonRecords.Shape.LINES);
    ObjectMapper json = new ObjectMapper();
    int inPlace = 0;
    for (String record = cut.next(); record != null; record = cut.next()) {
      Map<?, ?> line = quick.nextLine(trees);
      if (line == null) {
        assertThat(quick.next()).isEqualTo(record);
      } else {
        assertThat(line).isEqualTo(json.readValue(record, Object.class));
        inPlace++;
      }
    }
    assertThat(quick.next()).isNull();
    assertThat(inPlace).isGreaterThan(1000);
  }
}
