package dealsmith.io.input.format.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dealsmith.error.DealsmithException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses JSON objects into maps, lists and plain values. */
final class JsonTrees {
  private static final int MAX_DEPTH = 100;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private @Nullable Set<String> wanted;

  /** From now on, passes over all other fields at the top of a record. */
  void keepOnly(Set<String> fields) {
    wanted = fields;
  }

  JsonParser parser(char[] text, int from, int to) throws IOException {
    return JSON.createParser(text, from, to - from);
  }

  /** The one value of a text: an object's map, or else null. Throws if the text is not JSON. */
  @Nullable Map<String, @Nullable Object> parse(String text) throws IOException {
    try (JsonParser parser = JSON.createParser(text)) {
      Map<String, @Nullable Object> record = next(parser);
      if (parser.skipChildren().currentToken() == null || parser.nextToken() != null) {
        throw new JsonParseException(parser, "not one value");
      }
      return record;
    } catch (StreamConstraintsException e) {
      throw DealsmithException.input(
          "a JSON record is nested deeper than the limit of "
              + MAX_DEPTH
              + " levels, or holds an oversized value. Remove or flatten it.");
    }
  }

  /** A parser's next value, if that is an object. */
  @Nullable Map<String, @Nullable Object> next(JsonParser parser) throws IOException {
    return parser.nextToken() == JsonToken.START_OBJECT ? object(parser, wanted) : null;
  }

  private static Map<String, @Nullable Object> object(
      JsonParser parser, @Nullable Set<String> wanted) throws IOException {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      if (wanted == null || wanted.contains(name)) {
        fields.put(name, value(parser));
      } else {
        parser.skipChildren();
      }
    }
    return fields;
  }

  private static @Nullable Object value(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> object(parser, null);
      case START_ARRAY -> {
        List<@Nullable Object> elements = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          elements.add(value(parser));
        }
        yield elements;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT -> parser.getNumberValue();
      case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }
}
