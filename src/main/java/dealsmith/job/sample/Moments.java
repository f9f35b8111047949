package dealsmith.job.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * When some of a log's bids were made, and by whom: those of the auctions below a position. That
 * position is halved whenever a task has more than its part of a fixed number, so few times are
 * ever read.
 */
final class Moments implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A period is judged on at most about this many bids. */
  private static final double BIDS = 40_000;

  private static final int LEAST_OF_A_TASK = 300;

  /** One bid, with its time as {@link Clock} tells it. */
  record Moment(double position, long seconds, String buyer) implements Serializable {}

  private final List<Moment> moments = new ArrayList<>();
  private final double limit;
  private double cutoff = 1;

  /** For a task that reads a share of the log. */
  Moments(double share) {
    limit = Math.max(LEAST_OF_A_TASK, 2 * share * BIDS);
  }

  /** The position below which every bid is to be added. */
  double cutoff() {
    return cutoff;
  }

  void add(Moment moment) {
    moments.add(moment);
    if (moments.size() > limit) {
      lower(cutoff / 2);
    }
  }

  private void lower(double position) {
    cutoff = Math.min(cutoff, position);
    moments.removeIf(moment -> moment.position >= cutoff);
  }

  /**
   * What all tasks saw, cut down to a position that goes by the log's size and not by its tasks.
   */
  static Moments of(List<Moments> tasks, long bids) {
    Moments all = new Moments(1);
    for (Moments task : tasks) {
      all.moments.addAll(task.moments);
      all.cutoff = Math.min(all.cutoff, task.cutoff);
    }
    all.lower(Math.scalb(1.0, Math.getExponent(BIDS / (double) Math.max(1, bids))));
    return all;
  }

  List<Moment> all() {
    return moments;
  }
}
