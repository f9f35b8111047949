package dealsmith.job.sample;

import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.Roster;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some rows of one ad unit, in growing columns. Advertisers are numbers into {@link #names}. */
final class SampledRows implements Serializable {
  private static final long serialVersionUID = 1L;

  String[] names = new String[0];
  private double[] positions = new double[0];
  private int[] advertisers = new int[0];
  private double[] bids = new double[0];
  private double @Nullable [] floors;
  private int size;

  int size() {
    return size;
  }

  void add(double position, int advertiser, double bid, double floor) {
    if (size == positions.length) {
      resize(size + size / 2 + 8);
    }
    if (floor > 0 && floors == null) {
      floors = new double[positions.length];
    }
    if (floors != null) {
      floors[size] = floor;
    }
    positions[size] = position;
    advertisers[size] = advertiser;
    bids[size++] = bid;
  }

  private void resize(int capacity) {
    positions = Arrays.copyOf(positions, capacity);
    advertisers = Arrays.copyOf(advertisers, capacity);
    bids = Arrays.copyOf(bids, capacity);
    floors = floors == null ? null : Arrays.copyOf(floors, capacity);
  }

  /** Drops the rows at or above a position. */
  void thin(double cutoff) {
    int rows = size;
    size = 0;
    for (int row = 0; row < rows; row++) {
      if (positions[row] < cutoff) {
        add(positions[row], advertisers[row], bids[row], floor(row));
      }
    }
  }

  /** Stops growing, and takes the names of its advertisers. */
  SampledRows sealed(String[] advertiserNames) {
    names = advertiserNames;
    resize(size);
    return this;
  }

  /** The rows between each pair of rising bounds; rows outside them are left out. */
  List<SampledRows> slices(double[] bounds) {
    List<SampledRows> slices = Stream.generate(SampledRows::new).limit(bounds.length - 1L).toList();
    for (int row = 0; row < size; row++) {
      if (positions[row] >= bounds[0] && positions[row] < bounds[bounds.length - 1]) {
        int found = Arrays.binarySearch(bounds, positions[row]);
        slices
            .get(found >= 0 ? found : -found - 2)
            .add(positions[row], advertisers[row], bids[row], floor(row));
      }
    }
    slices.forEach(slice -> slice.sealed(names));
    return slices;
  }

  double[] bids() {
    return Arrays.copyOf(bids, size);
  }

  private double floor(int row) {
    return floors == null ? 0 : floors[row];
  }

  /**
   * Gathers rows from any tasks into auctions, in order of position, so that the block is the same
   * however the log was divided.
   */
  static BlockBuilder gather(Iterable<SampledRows> parts, Roster roster, boolean everyBid) {
    Map<String, Integer> numbers = new HashMap<>();
    roster.everyone().forEach(buyer -> numbers.put(buyer, numbers.size()));
    SampledRows all = new SampledRows();
    for (SampledRows part : parts) {
      int[] renumbered =
          Arrays.stream(part.names)
              .mapToInt(name -> numbers.computeIfAbsent(name, key -> numbers.size()))
              .toArray();
      for (int row = 0; row < part.size; row++) {
        all.add(
            part.positions[row],
            renumbered[part.advertisers[row]],
            part.bids[row],
            part.floor(row));
      }
    }
    BlockBuilder builder = new BlockBuilder(roster.size(), roster.guests().size(), everyBid);
    int[] order = all.byPosition();
    for (int i = 0; i < order.length; i++) {
      int row = order[i];
      builder.add(all.advertisers[row], all.bids[row], all.floor(row));
      if (i + 1 == order.length || all.positions[order[i + 1]] != all.positions[row]) {
        builder.endAuction(all.positions[row]);
      }
    }
    return builder;
  }

  /** Positions are hashes, evenly spread, so a counting sort leaves little for insertion to do. */
  private int[] byPosition() {
    double low = Arrays.stream(positions, 0, size).min().orElse(0);
    double width = Arrays.stream(positions, 0, size).max().orElse(0) - low;
    double scale = width > 0 ? (size - 1) / width : 0;
    int[] starts = new int[size + 1];
    for (int row = 0; row < size; row++) {
      starts[(int) ((positions[row] - low) * scale) + 1]++;
    }
    for (int bucket = 0; bucket < size; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    int[] order = new int[size];
    for (int row = 0; row < size; row++) {
      order[starts[(int) ((positions[row] - low) * scale)]++] = row;
    }
    for (int i = 1; i < size; i++) {
      int row = order[i];
      int place = i;
      for (; place > 0 && positions[order[place - 1]] > positions[row]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = row;
    }
    return order;
  }
}
