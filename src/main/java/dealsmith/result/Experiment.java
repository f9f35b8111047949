package dealsmith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The experiment that a run read, and the experiment to run next.
 *
 * <p>From {@code offer} and {@code evaluate} it has only the first four fields. They size a trial
 * of each ad unit's {@code floor_alone} against today's auction, which tells the expected gain from
 * nothing with a two-sided test at 5% and a power of 80%. From {@code plan}, those four describe
 * {@code next}. They are 0 where there is none.
 *
 * @param controlShare the share of traffic that keeps today's floors
 * @param auctions how many the studied ad units need in all, all arms together
 * @param logs those auctions as a multiple of the log's own
 * @param gain what the floors are expected to gain over the whole log
 * @param arms what each arm earned in this log, the control first; absent unless an experiment was
 *     read
 * @param faults what is wrong with the experiment that was read. With any, no lift and no shading
 *     is given
 * @param measured the lift of the arm {@code plan} beside its promise, if that arm ran
 * @param waiting present if the log is too short to measure the buyers' shadings
 * @param next the experiment to load now, as {@code experiment.csv} holds it
 */
public record Experiment(
    double controlShare,
    long auctions,
    double logs,
    double gain,
    @Nullable List<Arm> arms,
    @Nullable List<Fault> faults,
    @Nullable Measured measured,
    @Nullable Wait waiting,
    @Nullable Next next) {

  /** An experiment that needs more than this many times the log's auctions would never finish. */
  public static final double MOST_LOGS = 100;

  /** Where the log's length is known, an experiment is worth at most this many days. */
  public static final int MOST_DAYS = 30;

  /** The name of the arm that keeps today's floors. */
  public static final String CONTROL = "control";

  /** The name of the arm that has the plan's floors, and its signed deals. */
  public static final String PLAN = "plan";

  /** The size of a trial of one floor per ad unit. */
  public Experiment(double controlShare, long auctions, double logs, double gain) {
    this(controlShare, auctions, logs, gain, null, null, null, null, null);
  }

  /**
   * Whether the experiment to run carries a plan, or gives its answer in a time that anyone would
   * wait.
   */
  public boolean worthRunning() {
    if (next != null && next.promised != null) {
      return true;
    }
    return (next != null && next.days != null) ? next.days <= MOST_DAYS : logs <= MOST_LOGS;
  }

  /** Whether an experiment was read, and cannot be trusted. */
  public boolean broken() {
    return faults != null && !faults.isEmpty();
  }

  /**
   * What one arm earned.
   *
   * @param share its share of the traffic, as the experiment states it
   * @param auctions those in the log. An auction in which floors left no bid may have no row
   * @param revenue what its own auctions and deals earned. Divide by the share to compare arms
   * @param standardError of that revenue
   * @param lift its revenue over the control's, each divided by its share, less 1. It is 0 for the
   *     control, and absent if the experiment has a fault or the arm has too few sales
   * @param interval the 95% interval of the lift, low end first
   */
  public record Arm(
      String name,
      double share,
      long auctions,
      double revenue,
      double standardError,
      @Nullable Double lift,
      @Nullable List<Double> interval) {}

  /**
   * A reason not to trust an experiment.
   *
   * @param kind {@code missing-arm}, {@code unknown-arm}, {@code wrong-share}, {@code two-arms} or
   *     {@code not-enforced}
   * @param message what was seen and what to check, in whole sentences. It is also a warning
   */
  public record Fault(String kind, String message) {}

  /**
   * What the plan really gained over the control. Lifts are shares of the control's revenue.
   *
   * @param interval the 95% interval of the lift, for one look at the result
   * @param nightlyInterval a wider interval, which allows for looking every night for a year
   * @param gain the lift in money, had all of the traffic been in the arm {@code plan}
   * @param promised the lift that the plan promised; absent if the experiment does not state it
   */
  public record Measured(
      double lift,
      List<Double> interval,
      List<Double> nightlyInterval,
      double gain,
      @Nullable Double promised) {

    /** Whether the plan earns less than the control, by more than chance explains. */
    public boolean losing() {
      return nightlyInterval.get(1) < 0;
    }

    /** Whether the plan earns more than the control, by more than chance explains. */
    public boolean gaining() {
      return nightlyInterval.get(0) > 0;
    }
  }

  /**
   * How much longer the experiment has to run.
   *
   * @param logs the further traffic needed, as a multiple of this log's
   * @param days the same in whole days; absent if the log's length is not known
   */
  public record Wait(double logs, @Nullable Integer days) {}

  /**
   * An experiment to load.
   *
   * @param arms the control first. Their shares add up to 1
   * @param unchanged whether this is the experiment that was read, which should keep running
   * @param cost the share of all revenue that the probes cost while they run, if no buyer raises a
   *     bid to meet them. That is the most that they should cost
   * @param likelyCost the same at the measured shadings, or else at a shading of 0.3. Under 0, the
   *     probes gain
   * @param days the whole days that it needs at this log's traffic: to measure the shadings or, if
   *     it has the arm {@code plan}, to tell the promised lift from nothing. Absent if the log's
   *     length is not known, or no lift is promised
   * @param promised the lift that the arm {@code plan} should show; absent without that arm
   */
  public record Next(
      List<ArmFloors> arms,
      boolean unchanged,
      double cost,
      double likelyCost,
      @Nullable Integer days,
      @Nullable Double promised) {}

  /** An arm's share of the traffic, and its floors, which lie on top of today's. */
  public record ArmFloors(String name, double share, List<Floor> floors) {}

  /**
   * A floor as a CPM. A buyer's own floor holds even where it is under that for everyone else.
   *
   * @param advertiser absent for everyone else
   */
  public record Floor(String adUnit, @Nullable String advertiser, double floor) {}
}
