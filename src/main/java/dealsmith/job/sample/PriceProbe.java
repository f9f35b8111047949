package dealsmith.job.sample;

import dealsmith.io.input.row.BidRows;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The scale of the prices of each file and advertiser. The probe looks at every bid of a small log.
 * Of a large log it sees the start of each task and file, and a few of the rest, to keep the scan
 * fast.
 */
public final class PriceProbe implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int FIRST_OF_A_TASK = 10_000;
  private static final int FIRST_OF_A_FILE = 50;

  /** A prime, so as not to keep step with auctions of one size. */
  private static final int STRIDE = 1009;

  private static final int MAX_ADVERTISERS_OF_A_TASK = 2000;

  private final Map<String, PriceSpread> bidsByFile = new HashMap<>();
  private final Map<String, PriceSpread> floorsByFile = new HashMap<>();
  private final Map<String, PriceSpread> bidsByAdvertiser = new HashMap<>();
  private transient @Nullable BidRows cursor;
  private int unbroken = FIRST_OF_A_TASK;
  private int untilNext;

  /** Whether to {@link #add} the cursor's current bid. Each file has a cursor of its own. */
  boolean wants(BidRows row) {
    return --untilNext <= 0 || row != cursor;
  }

  void add(String file, BidRows row) {
    if (row != cursor) {
      cursor = row;
      unbroken = Math.max(unbroken, FIRST_OF_A_FILE);
    }
    untilNext = --unbroken > 0 ? 1 : STRIDE;
    spread(bidsByFile, file).add(row.bid());
    if (row.floor() > 0) {
      spread(floorsByFile, file).add(row.floor());
    }
    if (bidsByAdvertiser.size() < MAX_ADVERTISERS_OF_A_TASK
        || bidsByAdvertiser.containsKey(row.advertiser())) {
      spread(bidsByAdvertiser, row.advertiser()).add(row.bid());
    }
  }

  /** Adds what another task saw. */
  void addAll(PriceProbe other) {
    other.bidsByFile.forEach((name, bids) -> spread(bidsByFile, name).addAll(bids));
    other.floorsByFile.forEach((name, floors) -> spread(floorsByFile, name).addAll(floors));
    other.bidsByAdvertiser.forEach((name, bids) -> spread(bidsByAdvertiser, name).addAll(bids));
  }

  private static PriceSpread spread(Map<String, PriceSpread> spreads, String name) {
    return spreads.computeIfAbsent(name, key -> new PriceSpread());
  }

  public Map<String, PriceSpread> bidsByFile() {
    return Collections.unmodifiableMap(bidsByFile);
  }

  public Map<String, PriceSpread> floorsByFile() {
    return Collections.unmodifiableMap(floorsByFile);
  }

  public Map<String, PriceSpread> bidsByAdvertiser() {
    return Collections.unmodifiableMap(bidsByAdvertiser);
  }
}
