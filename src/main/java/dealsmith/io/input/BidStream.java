package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.source.FileSplit;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * The valid bids of one task, source after source. Trouble with a source goes into the tally, not
 * into an exception: Spark would only retry it, and log a stack trace each time. A failure of the
 * store is thrown, since a retry may get past it.
 */
public final class BidStream implements AutoCloseable {
  /**
   * A source that has yet to be opened.
   *
   * @param split null if Spark reads it for us
   * @param skippable whether the log could be read without it, which a table cannot
   */
  record Pending(String name, @Nullable FileSplit split, boolean skippable, Opener opener) {}

  /** Gives null if there is nothing in the source for this task. */
  @FunctionalInterface
  interface Opener {
    @Nullable BidRows open(RowCounts tally) throws IOException;
  }

  private final Iterator<Pending> sources;
  private final double share;
  private final RowCounts tally = new RowCounts();
  private final long bytes;
  private long bytesBefore;
  private String name = "";
  private @Nullable FileSplit split;
  private boolean skippable;
  private @Nullable BidRows current;

  BidStream(List<Pending> sources, double share) {
    this.sources = sources.iterator();
    this.share = share;
    bytes = sources.stream().mapToLong(source -> bytes(source.split)).sum();
    if (TaskContext.get() != null) {
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
    }
  }

  /** The cursor, on the next valid bid, or null at the end. */
  public @Nullable BidRows next() {
    BidRows row = nextBidOrNotice();
    while (row != null && row.kind().isNotice()) {
      row = nextBidOrNotice();
    }
    return row;
  }

  /** The same, but it also stops on each row that only tells how an auction ended. */
  public @Nullable BidRows nextBidOrNotice() {
    return current != null && current.advance() ? current : nextBatch();
  }

  /** The cursor, at the start of the next batch, or null at the end. */
  public @Nullable BidRows nextBatch() {
    // Spark only marks the tasks of a cancelled job, and a task of the scan can run for long.
    if (TaskContext.get() != null && TaskContext.get().isInterrupted()) {
      throw new TaskKilledException("its job was cancelled");
    }
    while (true) {
      try {
        if (current != null && current.nextBatch()) {
          return current;
        }
        close();
        requireSoundStore();
        if (!sources.hasNext() || tally.refusal().isPresent()) {
          return null;
        }
        Pending source = sources.next();
        bytesBefore += bytes(split);
        name = source.name;
        split = source.split;
        skippable = source.skippable;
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
    } else if (!skippable) {
      throw DealsmithException.failure(
          "In "
              + name
              + ", the file "
              + Storage.shown(split.path())
              + " cannot be read ("
              + trouble.damage()
              + "). Restore it, or read the table's files by path with"
              + " input.skip-unreadable-files=true.");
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

  private static long bytes(@Nullable FileSplit split) {
    return split == null ? 0 : split.end() - split.start();
  }

  /** About how much of its own part this task has read, from 0 to 1. In doubt, it says more. */
  public double progress() {
    return bytes == 0 || current == null
        ? 1
        : ((double) bytesBefore + current.progress() * (double) bytes(split)) / (double) bytes;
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
