package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Column;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.jspecify.annotations.Nullable;

/** Says which auction each row of one source belongs to. */
final class AuctionIds {
  private final Column[] parts;
  private final Cell adUnit;
  private final Cell record;
  private final long seed;
  private final @Nullable AuctionNotes notes;
  private final AuctionNotes.@Nullable Verdict verdict;
  private long auction;
  private long key;

  AuctionIds(Mapping mapping, Function<Mapping.Field, Column> cells, Cell adUnit, long seed) {
    parts = mapping.auctionId.stream().map(cells).toArray(Column[]::new);
    record = cells.apply(mapping.record);
    notes = mapping.notes;
    verdict = mapping.verdict;
    this.adUnit = adUnit;
    this.seed = seed;
  }

  /**
   * Looks at every row of a log that may be read twice, kept or not. Both reads look at the same
   * cells, so whatever cuts the first short also stops the second, which reports it.
   */
  void look() {
    if (notes != null || verdict != null) {
      key = hash() ? adUnit.hash(auction) : Cell.NO_ID;
      long source = record.hash(seed);
      if (notes != null && key != Cell.NO_ID) {
        notes.add(key, source);
      }
    }
  }

  /**
   * Reads the current row's auction, if it names one. Only an id that several records share takes
   * in the record, so that all others fall where their ids put them.
   */
  boolean read() {
    boolean named = hash();
    if (verdict != null && verdict.shared(key) && record.text() != null) {
      auction = record.hash(auction);
    }
    return named;
  }

  /**
   * Keeps the auction last read apart from those with its id on a package's other ad units. Samples
   * and resampling groups go by the upper half of the hash, which stays as it is.
   */
  void setApart(long member) {
    auction ^= XXH64.hashLong(member, auction) >>> Integer.SIZE;
  }

  private boolean hash() {
    auction = seed;
    for (Column part : parts) {
      auction = part.hash(auction);
      if (auction == Cell.NO_ID) {
        return false;
      }
    }
    return true;
  }

  /** Where the auction last read falls in [0, 1). */
  double position() {
    return (double) (auction >>> 11) * 0x1p-53;
  }

  List<Cell> parts() {
    return List.of(parts);
  }

  String text() {
    return Arrays.stream(parts).map(Cell::text).collect(Collectors.joining(" + "));
  }
}
