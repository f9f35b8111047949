package dealsmith.io.input.format.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import dealsmith.common.Lists;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.GatheredValues;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.cursor.TreeRows;
import dealsmith.io.input.format.json.JsonRecords.Shape;
import dealsmith.io.input.source.JsonLayout;
import dealsmith.io.input.source.LineFeedReader;
import dealsmith.io.input.source.LogSource;
import dealsmith.io.input.source.TextFile;
import dealsmith.io.input.vendor.Note;
import dealsmith.io.input.vendor.RecordReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The records of a file that holds any sequence of JSON objects and arrays of them. */
public final class JsonRows extends TreeRows {

  private static final int RECORDS_SURVEYED = 1000;
  private static final int MAX_COLUMNS_SURVEYED = 5000;
  private static final Pattern DOCUMENT = Pattern.compile("\\s*(\\[[\\s\\[]*[{\\]]|\\{ *\\n)");

  /** A record as read: a map, or a {@link SkipReason} with the text at fault. */
  private record Parsed(Object record, String raw) {}

  private final LineFeedReader text;
  private final JsonTrees trees = new JsonTrees();
  private final JsonRecords records;
  private final JsonLayout layout;
  private final String compression;
  private final boolean inPieces;
  private final Deque<Parsed> ahead = new ArrayDeque<>();
  private final RecordReader reader;
  private String raw = "";

  /** Null unless all the chosen columns are at the top of a record. */
  private @Nullable FlatJsonLines flat;

  private JsonRows(TextFile file, boolean isDocument, JsonLayout layout) throws IOException {
    this.layout = layout;
    compression = file.compression();
    inPieces = !isDocument && file.inPieces();
    text = (isDocument ? file.wholeFile() : file.lines()).ofAnyLength();
    // Prebid Server may put a log prefix before the record.
    Shape lines = layout == JsonLayout.OPENRTB ? Shape.PREFIXED_LINES : Shape.LINES;
    records = new JsonRecords(text, isDocument ? Shape.DOCUMENT : lines);
    reader = RecordReader.of(layout);
    List<Parsed> first = new ArrayList<>();
    for (Parsed next; first.size() < RECORDS_SURVEYED && (next = readRecord()) != null; ) {
      first.add(next);
      if (next.record instanceof Map<?, ?> map) {
        reader.survey(map);
      }
    }
    first.forEach(this::queueRows);
    Set<List<String>> seen = new LinkedHashSet<>();
    ahead.forEach(rows -> survey(rows.record, List.of(), seen));
    seen.forEach(this::addColumn);
  }

  public static boolean recognises(LogSource source) throws IOException {
    TextFile file = source.text();
    return source.hints().jsonLayout() != JsonLayout.PLAIN
        || (!file.readElsewhere()
            && (file.head().stripLeading().startsWith("{") || isDocument(file.head())));
  }

  /** Gives null if another split reads these records. */
  public static @Nullable JsonRows open(LogSource source) throws IOException {
    TextFile file = source.text();
    if (file.readElsewhere()) {
      return null;
    }
    boolean isDocument = isDocument(file.head());
    return isDocument && !file.startsFile()
        ? null
        : new JsonRows(file, isDocument, source.hints().jsonLayout());
  }

  /** Whether text starts as JSON whose records do not keep to a line each. */
  private static boolean isDocument(String head) {
    return DOCUMENT.matcher(head).lookingAt();
  }

  private static void survey(@Nullable Object node, List<String> path, Set<List<String>> seen) {
    if (node instanceof Map<?, ?> map && !map.isEmpty()) {
      map.forEach((name, value) -> survey(value, Lists.plus(path, name.toString()), seen));
    } else if (node instanceof List<?> list && !list.isEmpty()) {
      list.forEach(element -> survey(element, path, seen));
    } else if (!path.isEmpty() && !(node instanceof Note) && seen.size() < MAX_COLUMNS_SURVEYED) {
      seen.add(path);
    }
  }

  private @Nullable Parsed readRecord() throws IOException {
    Map<?, ?> line = records.nextLine(trees);
    String next = line == null ? records.next() : "";
    if (next == null) {
      return null;
    }
    Map<?, ?> map = line == null ? parse(next) : line;
    if (map == null) {
      return new Parsed(SkipReason.MALFORMED_ROW, next);
    }
    if (inPieces && next.indexOf('\n') >= 0) {
      throw DealsmithException.input(
          "a JSON record runs over several lines, so the file cannot be read in pieces. Set"
              + " input.split-size to 0.");
    }
    return new Parsed(map, "");
  }

  /**
   * Queues the rows that the layout finds in a record, and a reason for each that it leaves out.
   */
  private void queueRows(Parsed parsed) {
    if (!(parsed.record instanceof Map<?, ?> map)) {
      ahead.add(parsed);
      return;
    }
    List<?> rows = reader.rows(map);
    if (rows.isEmpty()) {
      ahead.add(new Parsed(SkipReason.NO_BIDS, ""));
    }
    for (Object row : rows) {
      ahead.add(new Parsed(row, ""));
    }
  }

  private @Nullable Map<?, ?> parse(String record) throws IOException {
    try {
      return trees.parse(record);
    } catch (JsonProcessingException e) {
      records.requireOneBroken();
      return null;
    }
  }

  @Override
  protected void project(List<List<String>> columns) {
    if (layout == JsonLayout.PLAIN) {
      List<String> fields = columns.stream().map(path -> path.get(0)).toList();
      trees.keepOnly(Set.copyOf(fields));
      flat = columns.stream().allMatch(path -> path.size() == 1) ? new FlatJsonLines(fields) : null;
    }
  }

  @Override
  public int gatherPlain(GatheredValues[] values, int[][] ids, int from) {
    return flat == null || !ahead.isEmpty() || hasRowsLeft()
        ? from
        : records.gatherFlat(flat, values, ids, from);
  }

  @Override
  public Object meaning(String spelling) {
    return FlatJsonLines.meaning(spelling);
  }

  @Override
  protected @Nullable Object nextRecord() throws IOException {
    if (ahead.isEmpty()) {
      Parsed record = readRecord();
      if (record == null) {
        return null;
      }
      queueRows(record);
    }
    Parsed next = ahead.remove();
    raw = next.raw;
    return next.record;
  }

  @Override
  protected @Nullable Object field(Object node, String name) {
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
    text.close();
  }
}
