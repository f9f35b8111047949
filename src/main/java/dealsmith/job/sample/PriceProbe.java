package dealsmith.job.sample;

import dealsmith.io.input.row.BidBatch;
import dealsmith.io.input.row.BidKind;
import dealsmith.io.input.row.BidRows;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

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

  private int unbroken = FIRST_OF_A_TASK;
  private int untilNext;

  /** Looks at some bids of a file's current batch. */
  void add(String file, BidRows rows) {
    if (rows.atFirstBatch()) {
      unbroken = Math.max(unbroken, FIRST_OF_A_FILE);
      untilNext = 0;
    }
    BidBatch batch = rows.batch();
    int at = untilNext;
    while (at < batch.size()) {
      if (batch.kindOf[at] == BidBatch.NONE || batch.kind(at).isNotice()) {
        at++;
        continue;
      }
      BidKind kind = batch.kind(at);
      spread(bidsByFile, file).add(batch.bids[at]);
      if (batch.floors[at] > 0) {
        spread(floorsByFile, file).add(batch.floors[at]);
      }
      if (bidsByAdvertiser.size() < MAX_ADVERTISERS_OF_A_TASK
          || bidsByAdvertiser.containsKey(kind.advertiser())) {
        spread(bidsByAdvertiser, kind.advertiser()).add(batch.bids[at]);
      }
      unbroken = Math.max(0, unbroken - 1);
      at += unbroken > 0 ? 1 : STRIDE;
    }
    untilNext = at - batch.size();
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
