package dealsmith.io.input;

import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;

/** A log of bids, wherever it is kept, to be read in Spark tasks. */
public interface BidLog {
  /** What the user called it. */
  String name();

  /** Reads every bid once. Each task gets a stream of its own. */
  <T> JavaRDD<T> read(FlatMapFunction<BidStream, T> task);

  /** The start of the log, to be read on the driver, with timestamps. */
  BidStream head();

  /** The same log without the files of the given names. */
  BidLog without(Set<String> files);

  /** How many files it has, and how many beside them were left out; zeros for a table. */
  LogFiles files();
}
