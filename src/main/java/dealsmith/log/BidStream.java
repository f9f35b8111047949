package dealsmith.log;

import dealsmith.error.DealsmithException;
import dealsmith.log.row.BidRows;
import dealsmith.log.row.Tally;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The valid bids of one task, source after source. Trouble with a source goes into the tally, not
 * into an exception: Spark would only retry it, and log a stack trace each time.
 */
public final class BidStream implements AutoCloseable {
  /** A source that has yet to be opened; null if there is nothing in it for this task. */
  record Pending(String name, Opener opener) {}

  @FunctionalInterface
  interface Opener {
    @Nullable BidRows open(Tally tally) throws IOException;
  }

  private final Iterator<Pending> sources;
  private final double share;
  private final Tally tally = new Tally();
  private String name = "";
  private @Nullable BidRows current;

  BidStream(List<Pending> sources, double share) {
    this.sources = sources.iterator();
    this.share = share;
  }

  /** The cursor, on the next valid bid, or null at the end. */
  public @Nullable BidRows next() {
    while (true) {
      try {
        if (current != null && current.next()) {
          return current;
        }
        close();
        if (!sources.hasNext() || tally.refusal().isPresent()) {
          return null;
        }
        Pending source = sources.next();
        name = source.name;
        current = source.opener.open(tally);
      } catch (IOException | RuntimeException e) {
        report(e);
        close();
      }
    }
  }

  /** Stops reading, because of something in the current source. */
  public void refuse(String reason) {
    tally.refuse("In " + name + ", " + reason.strip());
    close();
  }

  private void report(Exception trouble) {
    for (Throwable cause = trouble; cause != null; cause = cause.getCause()) {
      if (cause instanceof DealsmithException refusal) {
        refuse(refusal.getMessage());
        return;
      }
      // The network or the store failed, not the file: that is Spark's to retry.
      if (cause instanceof java.io.InterruptedIOException
          || cause
              .getClass()
              .getName()
              .matches("java\\.net\\..*|.*(hdfs|ipc|s3a|azure|aws|spark)\\..*")) {
        throw trouble instanceof RuntimeException unchecked
            ? unchecked
            : new UncheckedIOException((IOException) trouble);
      }
    }
    String reason = DealsmithException.reason(trouble);
    tally.add(
        new Tally.Damage(
            name,
            reason.contains("magic number")
                ? "it does not end as a Parquet file does"
                : reason.equals("EOFException") ? "it ends too soon" : reason));
  }

  /** About how much of the whole log this task reads, from 0 to 1. */
  public double share() {
    return share;
  }

  public Tally tally() {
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
