package dealsmith.log.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import dealsmith.error.DealsmithException;
import dealsmith.market.Lists;
import dealsmith.settings.InputSettings.JsonLayout;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The records of a JSON Lines file, or of one that holds a JSON array or indented objects. */
final class JsonRows extends TreeRows {
  private static final int MAX_DEPTH = 100;
  private static final int RECORDS_SURVEYED = 1000;
  private static final int MAX_COLUMNS_SURVEYED = 5000;
  private static final Pattern DOCUMENT = Pattern.compile("\\s*(\\[\\s*[{\\]]|\\{ *\\n)");
  private static final ObjectReader JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .build())
          .readerFor(Object.class);
  private static final ObjectReader ONE_LINE =
      JSON.with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** A record as read: a map, or a {@link Reason} with the text at fault. */
  private record Parsed(Object record, String raw) {}

  private final Lines text;
  private final BufferedReader lines;
  private final @Nullable MappingIterator<Object> document;
  private final JsonLayout layout;
  private final String compression;
  private final Deque<Parsed> ahead = new ArrayDeque<>();
  private String raw = "";

  private JsonRows(TextFile file, boolean isDocument, JsonLayout layout) throws IOException {
    this.layout = layout;
    compression = file.compression();
    text = isDocument ? file.wholeFile() : file.lines();
    lines = new BufferedReader(text);
    document = isDocument ? JSON.readValues(lines) : null;
    Set<List<String>> seen = new LinkedHashSet<>();
    for (int records = 0; records < RECORDS_SURVEYED && readMore(); records++) {
      survey(ahead.getLast().record, List.of(), seen);
    }
    seen.forEach(this::addColumn);
  }

  static @Nullable JsonRows open(TextFile file, String head, JsonLayout layout) throws IOException {
    return isDocument(head) && !file.startsFile()
        ? null
        : new JsonRows(file, isDocument(head), layout);
  }

  /** Whether text starts as JSON whose records do not keep to a line each. */
  static boolean isDocument(String head) {
    return DOCUMENT.matcher(head).lookingAt();
  }

  private static void survey(@Nullable Object node, List<String> path, Set<List<String>> seen) {
    if (node instanceof Map<?, ?> map && !map.isEmpty()) {
      map.forEach((name, value) -> survey(value, Lists.plus(path, name.toString()), seen));
    } else if (node instanceof List<?> list && !list.isEmpty()) {
      list.forEach(element -> survey(element, path, seen));
    } else if (!path.isEmpty() && seen.size() < MAX_COLUMNS_SURVEYED) {
      seen.add(path);
    }
  }

  private boolean readMore() throws IOException {
    try {
      if (document != null) {
        boolean more = document.hasNextValue();
        if (more) {
          add(document.nextValue(), "");
        }
        return more;
      }
      String line = lines.readLine();
      while (line != null && line.isBlank()) {
        line = lines.readLine();
      }
      if (line != null) {
        add(parse(line), line);
      }
      return line != null;
    } catch (StreamConstraintsException e) {
      throw DealsmithException.input(
          "a JSON record is nested deeper than the limit of "
              + MAX_DEPTH
              + " levels, or holds an oversized value. Remove or flatten it.");
    }
  }

  private @Nullable Object parse(String line) throws IOException {
    try {
      // Prebid Server may put a log prefix before the record.
      return ONE_LINE.readValue(
          layout == JsonLayout.OPENRTB ? line.substring(Math.max(0, line.indexOf('{'))) : line);
    } catch (StreamConstraintsException e) {
      throw e;
    } catch (JsonProcessingException e) {
      if (text.endedMidLine()) {
        throw new EOFException("its last record is cut short");
      }
      return null;
    }
  }

  private void add(@Nullable Object record, String line) {
    if (!(record instanceof Map<?, ?> map)) {
      ahead.add(new Parsed(Reason.MALFORMED_ROW, line));
      return;
    }
    List<?> bids = JsonLayouts.bids(layout, map);
    ahead.add(new Parsed(bids.isEmpty() ? Reason.NO_BIDS : bids, ""));
  }

  @Override
  @Nullable Object nextRecord() throws IOException {
    if (ahead.isEmpty() && !readMore()) {
      return null;
    }
    Parsed next = ahead.remove();
    raw = next.raw;
    return next.record;
  }

  @Override
  @Nullable Object field(Object node, String name) {
    return node instanceof Map<?, ?> map ? map.get(name) : null;
  }

  @Override
  public String format() {
    return "JSON" + (compression.isEmpty() ? "" : ", " + compression);
  }

  @Override
  public boolean schemaless() {
    return true;
  }

  @Override
  public String raw() {
    return raw;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
