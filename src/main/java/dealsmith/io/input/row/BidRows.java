package dealsmith.io.input.row;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.SourceCursor;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The valid bids of one source, and its {@link BidKind#isNotice notices}, a batch at a time. It is
 * also a cursor on one of the batch's bids, for what few of them are asked.
 */
public final class BidRows implements Closeable {
  private final Source source;
  private final Mapping mapping;
  private final Map<Mapping.Field, String> columns;
  private final BidReader reader;
  private final BidBatch bids;
  private int at;
  private long batches;

  /**
   * How to read.
   *
   * @param days the days to keep, if rows are chosen by timestamp
   */
  public record Options(long seed, @Nullable Days days) implements Serializable {}

  /** Where rows come from, with the columns that its folders' names add. */
  public record Source(String name, SourceCursor rows, Map<String, String> partitions) {
    /**
     * Whether a column that was found is known to be there. JSON may yet show one that it lacks.
     */
    boolean shows(@Nullable String column) {
      return !rows.schemaless() || rows.columns().contains(column);
    }
  }

  /** Takes over a source, and closes it if it cannot be read under the mapping. */
  public static BidRows open(Source source, Mapping mapping, Options options, RowCounts tally)
      throws IOException {
    try {
      return new BidRows(source, mapping, options, tally);
    } catch (RuntimeException | LinkageError e) {
      source.rows.close();
      throw e;
    }
  }

  private BidRows(Source source, Mapping mapping, Options options, RowCounts tally) {
    this.source = source;
    this.mapping = mapping;
    columns = mapping.resolve(source.rows, source.partitions.keySet());
    if (options.days != null && !columns.containsKey(mapping.timestamp)) {
      throw DealsmithException.input(
          "there is no timestamp column among "
              + source.rows.columns()
              + ", which nightly.layout = timestamps needs. Set input.columns.timestamp.");
    }
    reader = new BidReader(source, mapping, columns, options, tally);
    bids = reader.bids;
    mapping.warnings(source.rows, columns, source.partitions.keySet()).forEach(tally::warn);
    tally.addAdvertiserColumn(requireNonNull(columns.get(mapping.advertiser)));
  }

  /** Moves to the first bid or notice of the next batch that holds any, if there is one. */
  public boolean nextBatch() throws IOException {
    while (reader.next()) {
      at = -1;
      if (advance()) {
        batches++;
        return true;
      }
    }
    return false;
  }

  public boolean atFirstBatch() {
    return batches == 1;
  }

  public BidBatch batch() {
    return bids;
  }

  /** The share of the source that has been read, or 1 if that is not known. */
  public double progress() {
    return reader.batch.progress();
  }

  /** Puts the cursor on one of the batch's rows. */
  public void moveTo(int row) {
    at = row;
    reader.batch.row = row;
  }

  /** Moves to the batch's next bid or notice, if it has one. */
  public boolean advance() {
    for (int row = at + 1; row < bids.size; row++) {
      if (bids.kindOf[row] != BidBatch.NONE) {
        moveTo(row);
        return true;
      }
    }
    return false;
  }

  public BidKind kind() {
    return bids.kind(at);
  }

  /** The auction id as text, its parts joined. */
  public String auctionId() {
    return reader.ids.text();
  }

  public String adUnit() {
    return kind().adUnit();
  }

  public String advertiser() {
    return kind().advertiser();
  }

  public double bid() {
    return bids.bids[at];
  }

  public double floor() {
    return bids.floors[at];
  }

  public double paid() {
    return bids.paid[at];
  }

  /** When the auction ran: see {@link Clock#seconds}. */
  public long seconds() {
    return reader.clock.seconds(bids.positions[at]);
  }

  /** The row's time, if the mapping reads timestamps and it has one. */
  public @Nullable Instant timestamp() {
    return reader.timestamp();
  }

  /** The format that the source was read as. */
  public String format() {
    return source.rows.format();
  }

  /** The columns that each setting found. */
  public Map<String, String> columns() {
    Map<String, String> found = new LinkedHashMap<>();
    columns.forEach(
        (field, column) -> {
          if (source.shows(column) && !field.equals(mapping.clock)) {
            found.merge(field.setting(), column, (a, b) -> a + " + " + b);
          }
        });
    return found;
  }

  @Override
  public void close() throws IOException {
    source.rows.close();
  }
}
