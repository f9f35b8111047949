package dealsmith.io.input.row;

import dealsmith.io.input.cursor.ColumnNames;
import dealsmith.io.input.cursor.SkipReason;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The account of every row read, and of every file that could not be. Tallies merge. */
public final class RowCounts implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int EXAMPLES = 5;
  private static final int MAX_NAMES = 50;
  private static final int BRIEF = 80;

  /** A rejected row: where it was, counting from the file's or the piece's first row, and why. */
  public record Example(String file, long row, SkipReason reason, String text)
      implements Serializable {
    @Override
    public String toString() {
      return file + ", row " + row + ", " + reason.id() + ": " + text;
    }
  }

  /** A file that is empty, cut short or damaged. */
  public record Damage(String file, String reason) implements Serializable {}

  long rows;
  private final long[] skipped = new long[SkipReason.values().length];
  private final List<Example> examples = new ArrayList<>();
  private final Map<String, Damage> damaged = new TreeMap<>();
  private final Set<String> currencies = new TreeSet<>();
  private final Set<String> advertiserColumns = new TreeSet<>();
  private final Set<String> warnings = new TreeSet<>();
  private final VendorFindings vendor = new VendorFindings();
  private @Nullable String refusal;
  private boolean unclearTimes;

  @SuppressWarnings("EnumOrdinal") // Counted once a row, so an array and not a map.
  void skip(SkipReason reason) {
    skipped[reason.ordinal()]++;
  }

  @SuppressWarnings("EnumOrdinal") // As above.
  public long count(SkipReason reason) {
    return skipped[reason.ordinal()];
  }

  /** A new tally, in which some bids turned out to be filtered once their auctions were whole. */
  @SuppressWarnings("EnumOrdinal") // As above.
  public RowCounts filtering(SkipReason reason, long bids) {
    RowCounts copy = merge(new RowCounts());
    copy.skipped[reason.ordinal()] += Math.min(bids, bids());
    return copy;
  }

  /** What the vendor's reader found. */
  public VendorFindings vendor() {
    return vendor;
  }

  void noteUnclearTimes() {
    unclearTimes = true;
  }

  /** Whether some times can be read in more ways than one, as 01/05/2026 can. */
  public boolean unclearTimes() {
    return unclearTimes;
  }

  boolean wantsExample() {
    return examples.size() < EXAMPLES;
  }

  void add(Example example) {
    examples.add(example);
  }

  void addCurrency(String code) {
    if (currencies.size() < MAX_NAMES) {
      currencies.add(brief(code));
    }
  }

  void addAdvertiserColumn(String column) {
    advertiserColumns.add(ColumnNames.loose(column));
  }

  public void add(Damage damage) {
    damaged.putIfAbsent(damage.file, damage);
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  /**
   * Records why the log cannot be used at all. A task reports this, since a retry would not help.
   */
  public void refuse(String message) {
    refusal = refusal == null || message.compareTo(refusal) < 0 ? message : refusal;
  }

  /** A new tally of both. */
  public RowCounts merge(RowCounts other) {
    RowCounts both = new RowCounts();
    for (RowCounts part : List.of(this, other)) {
      both.rows += part.rows;
      both.unclearTimes |= part.unclearTimes;
      Arrays.setAll(both.skipped, i -> both.skipped[i] + part.skipped[i]);
      both.examples.addAll(part.examples);
      part.damaged.values().forEach(both::add);
      both.currencies.addAll(part.currencies);
      both.advertiserColumns.addAll(part.advertiserColumns);
      both.warnings.addAll(part.warnings);
      both.vendor.addAll(part.vendor);
      part.refusal().ifPresent(both::refuse);
    }
    both.examples.sort(Comparator.comparing(Example::file).thenComparing(Example::row));
    both.examples.subList(Math.min(EXAMPLES, both.examples.size()), both.examples.size()).clear();
    return both;
  }

  /** All rows, whatever became of them. */
  public long rows() {
    return rows;
  }

  /** The rows that gave a bid. */
  public long bids() {
    return rows - Arrays.stream(skipped).sum();
  }

  /** The rows that were malformed. */
  public long rejected() {
    return counts(true).values().stream().mapToLong(Long::longValue).sum();
  }

  /** The counts of rejected rows, or of filtered ones, by reason. */
  public Map<String, Long> counts(boolean rejected) {
    Map<String, Long> counts = new TreeMap<>();
    for (SkipReason reason : SkipReason.values()) {
      if (reason.rejected() == rejected && count(reason) > 0) {
        counts.put(reason.id(), count(reason));
      }
    }
    return counts;
  }

  public List<Example> examples() {
    return List.copyOf(examples);
  }

  public List<Damage> damaged() {
    return List.copyOf(damaged.values());
  }

  /** The currencies that rows named, and that no rate converted. */
  public Set<String> currencies() {
    return new TreeSet<>(currencies);
  }

  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(vendor.warnings());
    if (advertiserColumns.size() > 1) {
      all.add(
          "Files name the advertiser in different columns "
              + advertiserColumns
              + ", so one buyer may count as two. Set input.columns.advertiser to one of them.");
    }
    return all;
  }

  public Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /** Text from a log, short enough to quote in a message. */
  public static String brief(String text) {
    return text.codePointCount(0, text.length()) <= BRIEF
        ? text
        : text.substring(0, text.offsetByCodePoints(0, BRIEF)) + "...";
  }
}
