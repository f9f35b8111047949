package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.source.FileSplit;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The valid bids of one task, source after source. Trouble with a source goes into the tally, not
 * into an exception: Spark would only retry it, and log a stack trace each time. A failure of the
 * store is thrown, since a retry may get past it.
 */
public final class BidStream implements AutoCloseable {
  /** A source that has yet to be opened. A table, which Spark reads for us, has no split. */
  record Pending(String name, @Nullable FileSplit split, Opener opener) {
    Pending(String name, Opener opener) {
      this(name, null, opener);
    }
  }

  /** Gives null if there is nothing in the source for this task. */
  @FunctionalInterface
  interface Opener {
    @Nullable BidRows open(RowCounts tally) throws IOException;
  }

  private final Iterator<Pending> sources;
  private final double share;
  private final RowCounts tally = new RowCounts();
  private String name = "";
  private @Nullable FileSplit split;
  private @Nullable BidRows current;

  BidStream(List<Pending> sources, double share) {
    this.sources = sources.iterator();
    this.share = share;
  }

  /** The cursor, on the next valid bid, or null at the end. */
  public @Nullable BidRows next() {
    BidRows row = nextBidOrNotice();
    while (row != null && row.isNotice()) {
      row = nextBidOrNotice();
    }
    return row;
  }

  /** The same, but it also stops on each row that only tells how an auction ended. */
  public @Nullable BidRows nextBidOrNotice() {
    while (true) {
      try {
        if (current != null && current.next()) {
          return current;
        }
        close();
        requireSoundStore();
        if (!sources.hasNext() || tally.refusal().isPresent()) {
          return null;
        }
        Pending source = sources.next();
        name = source.name;
        split = source.split;
        current = source.opener.open(tally);
      } catch (IOException | RuntimeException | LinkageError e) {
        close();
        report(e);
      }
    }
  }

  /** Stops reading, because of something in the current source. */
  public void refuse(String reason) {
    tally.refuse("In " + name + ", " + reason.strip());
    close();
  }

  private void requireSoundStore() {
    DealsmithException failure = split == null ? null : split.storeFailure();
    if (failure != null) {
      throw failure;
    }
  }

  /** Only bytes that were read and are wrong make a damaged file. */
  private void report(Throwable thrown) {
    requireSoundStore();
    ReadFailure trouble = new ReadFailure(thrown);
    DealsmithException ours = trouble.ours();
    if (ours != null && ours.kind() == DealsmithException.Kind.OTHER) {
      throw ours;
    } else if (ours != null) {
      refuse(ours.getMessage());
    } else if (split == null || trouble.isTheTasks()) {
      throw thrown instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(thrown);
    } else if (trouble.isUndecodable()) {
      refuse(
          "there is something that Dealsmith cannot decode: "
              + DealsmithException.reason(thrown)
              + ". Give Spark the codec or the key that it needs, or export the file again with"
              + " Snappy or Zstandard and no encryption.");
    } else {
      tally.add(new RowCounts.Damage(name, trouble.damage()));
    }
  }

  /** The name of the source that is being read. */
  public String source() {
    return name;
  }

  /** About how much of the whole log this task reads, from 0 to 1. */
  public double share() {
    return share;
  }

  public RowCounts tally() {
    return tally;
  }

  @Override
  public void close() {
    try {
      if (current != null) {
        current.close();
      }
    } catch (IOException e) {
      // All that was wanted has been read.
    } finally {
      current = null;
    }
  }
}
