package dealsmith.testing;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.JsonNodeType;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;

/**
 * JSON in which reading an absent field fails the test. Jackson would give 0, false, or nothing to
 * iterate over, so that a test of a misspelled field passes. To test that a field is absent, ask
 * its parent {@code has}, or the field {@code isMissingNode}.
 */
public final class StrictJson {
  private static final JsonNodeFactory NODES =
      new JsonNodeFactory() {
        @Override
        public ObjectNode objectNode() {
          return new StrictObject();
        }

        @Override
        public ArrayNode arrayNode() {
          return new StrictArray();
        }

        @Override
        public NullNode nullNode() {
          return new StrictNull();
        }
      };
  private static final ObjectMapper MAPPER = new ObjectMapper().setNodeFactory(NODES);

  private StrictJson() {}

  public static JsonNode read(byte[] json) {
    try {
      return MAPPER.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @SuppressWarnings("unchecked") // Inherited from Jackson's deepCopy.
  private static class StrictObject extends ObjectNode {
    StrictObject() {
      super(NODES);
    }

    @Override
    public JsonNode path(String name) {
      return has(name) ? get(name) : new Absent(name + " among " + _children.keySet());
    }

    @Override
    public JsonNode path(int index) {
      return new Absent("element " + index + " of an object");
    }

    @Override
    protected JsonNode _at(JsonPointer pointer) {
      return path(pointer.getMatchingProperty());
    }
  }

  @SuppressWarnings("unchecked") // Inherited from Jackson's deepCopy.
  private static final class StrictArray extends ArrayNode {
    StrictArray() {
      super(NODES);
    }

    @Override
    public JsonNode path(String name) {
      return new Absent(name + " in an array");
    }

    @Override
    public JsonNode path(int index) {
      return has(index) ? get(index) : new Absent("element " + index + " of " + size());
    }

    @Override
    protected JsonNode _at(JsonPointer pointer) {
      int index = pointer.getMatchingIndex();
      return index < 0 ? path(pointer.getMatchingProperty()) : path(index);
    }
  }

  private static final class StrictNull extends NullNode {
    @Override
    public double asDouble() {
      throw new AssertionError("The JSON has null for a number");
    }

    @Override
    public int asInt() {
      return (int) asDouble();
    }

    @Override
    public long asLong() {
      return (long) asDouble();
    }

    @Override
    public boolean asBoolean() {
      throw new AssertionError("The JSON has null for true or false");
    }
  }

  /** Jackson's own missing node is a final class. */
  @SuppressWarnings("unchecked") // Inherited from Jackson's deepCopy.
  private static final class Absent extends StrictObject {
    private final String what;

    Absent(String what) {
      this.what = what;
    }

    private AssertionError failure() {
      return new AssertionError("The JSON has no " + what);
    }

    @Override
    public JsonNodeType getNodeType() {
      return JsonNodeType.MISSING;
    }

    @Override
    public boolean isMissingNode() {
      return true;
    }

    @Override
    public JsonNode path(String name) {
      return this;
    }

    @Override
    public JsonNode path(int index) {
      return this;
    }

    @Override
    public JsonNode get(String name) {
      throw failure();
    }

    @Override
    public JsonNode get(int index) {
      throw failure();
    }

    @Override
    public double asDouble() {
      throw failure();
    }

    @Override
    public double doubleValue() {
      throw failure();
    }

    @Override
    public int asInt() {
      throw failure();
    }

    @Override
    public int intValue() {
      throw failure();
    }

    @Override
    public long asLong() {
      throw failure();
    }

    @Override
    public long longValue() {
      throw failure();
    }

    @Override
    public boolean asBoolean() {
      throw failure();
    }

    @Override
    public boolean booleanValue() {
      throw failure();
    }

    @Override
    public String asText() {
      throw failure();
    }

    @Override
    public String textValue() {
      throw failure();
    }

    @Override
    public String toString() {
      throw failure();
    }

    @Override
    public int size() {
      throw failure();
    }

    @Override
    public boolean isEmpty() {
      throw failure();
    }

    @Override
    public Iterator<JsonNode> elements() {
      throw failure();
    }

    @Override
    public Iterator<String> fieldNames() {
      throw failure();
    }

    @Override
    public Set<Map.Entry<String, JsonNode>> properties() {
      throw failure();
    }
  }
}
