package dealsmith.job.sample;

import dealsmith.io.input.row.BidRows;
import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.expressions.XXH64;

/**
 * A few thousand whole auctions, with what was paid in them. Every task keeps those with the lowest
 * hashes, so an auction's rows come together wherever they lie in the log.
 */
public final class PaidProbe implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int AUCTIONS = 5000;

  /** Room to spare, so that the same auctions come out however the log is divided. */
  private static final int ROOM_OF_ALL_TASKS = 5 * AUCTIONS;

  private static final int LEAST_ROOM = 100;

  private final TreeMap<Long, PaidAuction> auctions = new TreeMap<>();
  private final int room;

  /** Auctions from this hash on may have lost rows. */
  private long cutoff = Long.MAX_VALUE;

  /** For about the given share of a log. */
  PaidProbe(double share) {
    room = Math.max(LEAST_ROOM, (int) (share * ROOM_OF_ALL_TASKS));
  }

  void add(BidRows row) {
    long hash = XXH64.hashLong(Double.doubleToLongBits(row.position()), row.adUnit().hashCode());
    if (hash < cutoff) {
      add(hash, PaidAuction.of(row));
    }
  }

  private void add(long hash, PaidAuction rows) {
    auctions.merge(hash, rows, PaidAuction::merge);
    if (auctions.size() > room) {
      cutoff = Math.min(cutoff, auctions.pollLastEntry().getKey());
    }
  }

  /** Adds what another task saw. */
  void addAll(PaidProbe other) {
    cutoff = Math.min(cutoff, other.cutoff);
    other.auctions.headMap(cutoff).forEach(this::add);
  }

  /** All auctions of a small log, or some of a large one. None unless the column is mapped. */
  public List<PaidAuction> auctions() {
    return auctions.headMap(cutoff).values().stream().limit(AUCTIONS).toList();
  }
}
