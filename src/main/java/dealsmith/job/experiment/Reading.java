package dealsmith.job.experiment;

import dealsmith.core.experiment.Lift;
import dealsmith.core.experiment.Total;
import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialFault;
import dealsmith.core.experiment.TrialSums;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import dealsmith.result.MeasuredShading;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the sums of an experiment's arms show, as the summary holds it. */
public final class Reading {
  /** A promise is named as too high once it lies this far above the measured lift's interval. */
  private static final double SHORTFALL = 0.01;

  private final TrialSums sums;
  private final Scale scale;
  private final List<Experiment.Fault> faults;
  private final boolean sharesHold;

  /**
   * How the sums stand to the log.
   *
   * @param rate the share of the log's auctions that were summed
   * @param upstreamRate the share of all auctions that the log holds
   * @param days the log's length, if that is known
   */
  public record Scale(double rate, double upstreamRate, @Nullable Double days) {}

  public Reading(TrialSums sums, Scale scale) {
    this.sums = sums;
    this.scale = scale;
    List<TrialFault> found = TrialFault.in(sums);
    faults = found.stream().map(fault -> FaultMessages.of(fault, sums)).toList();
    sharesHold = found.stream().noneMatch(fault -> fault.kind().spoilsShares());
  }

  /** The whole days that hold a multiple of a log's traffic, if that can be said. */
  static @Nullable Integer daysFor(double logs, @Nullable Double days) {
    return days == null || logs == Double.POSITIVE_INFINITY
        ? null
        : Integer.valueOf((int) Math.max(1, Math.ceil(logs * days)));
  }

  Trial trial() {
    return sums.trial();
  }

  /** Whether the log has any auction of the control. */
  boolean hasControl() {
    return sums.auctions(trial().control()).amount() > 0;
  }

  /** The control's share of the log's traffic: as stated, unless a fault shows that to be wrong. */
  double controlShare() {
    return sharesHold ? trial().control().share() : sums.countedControlShare();
  }

  /** Whether the experiment has a fault, so that nothing may be planned on it. */
  public boolean broken() {
    return !faults.isEmpty();
  }

  /**
   * Each buyer's shading, largest buyer first; or null where this experiment can give none. A
   * summary that has shadings and no wait says that they are fit to plan on, so there are none if
   * the log is long enough but too little of it was examined.
   */
  public @Nullable List<MeasuredShading> shadings() {
    if (!sufficient() && waiting() == null) {
      return null;
    }
    return sums.shadings().stream()
        .map(
            buyer ->
                new MeasuredShading(
                    buyer.buyer(),
                    buyer.shading(),
                    List.of(buyer.low(), buyer.high()),
                    switch (buyer.answer()) {
                      case ANSWERS -> MeasuredShading.ANSWERS;
                      case IGNORES -> MeasuredShading.IGNORES;
                      case TOO_RARE -> MeasuredShading.TOO_RARE;
                    },
                    buyer.revenueShare()))
        .toList();
  }

  /** Whether the shadings are sound and sure enough to plan on. */
  public boolean sufficient() {
    return measures() && sums.trafficNeeded() <= 1;
  }

  /** Whether the experiment should run on as it is: mended, or until there is enough of it. */
  boolean unfinished() {
    return !faults.isEmpty() || (measures() && !sufficient() && !refutesPlan());
  }

  /**
   * Whether a plan that promised a gain is measurably losing, which shows the model to be wrong.
   */
  public boolean refutesPlan() {
    Experiment.Measured measured = measured();
    return measured != null
        && measured.losing()
        && measured.promised() != null
        && measured.promised() > 0;
  }

  private boolean measures() {
    return faults.isEmpty() && sums.firstPrice() && sums.trafficNeeded() < Double.POSITIVE_INFINITY;
  }

  /** The control's revenue, with the variance that all of the log's traffic would give it. */
  Total wholeTraffic() {
    Total control = sums.revenue(trial().control());
    return new Total(control.amount(), control.variance() * controlShare() * scale.rate);
  }

  /** The arms, the faults, the plan's gain and the wait, with no next experiment. */
  public Experiment result() {
    return new Experiment(
        0,
        0,
        0,
        0,
        trial().arms().stream().map(this::arm).toList(),
        faults,
        measured(),
        waiting(),
        null);
  }

  /** The traffic that the whole log lacks, however little of it was examined. */
  private Experiment.@Nullable Wait waiting() {
    double more = sums.trafficNeeded() * scale.rate - 1;
    return measures() && more > 0 ? new Experiment.Wait(more, daysFor(more, scale.days)) : null;
  }

  /** What the user should be warned of. */
  List<String> warnings() {
    List<String> warnings =
        new ArrayList<>(faults.stream().map(Experiment.Fault::message).toList());
    if (faults.isEmpty() && sums.unknown() > 0) {
      warnings.add(FaultMessages.unknown(sums) + " They count for no arm.");
    }
    if (faults.isEmpty() && sums.inTwoArms() > 0) {
      warnings.add(FaultMessages.inTwoArms(sums) + " They count for no arm.");
    }
    if (faults.isEmpty() && sums.firstPrice() && !measures()) {
      warnings.add(
          "The experiment measures no shading, since hardly any bid of the control lies a little"
              + " under its floors. Check the floors, or read more days.");
    } else if (measures() && !sufficient() && scale.rate < 1) {
      warnings.add(
          "Only "
              + Figures.percent(scale.rate)
              + " of the log was examined, which is too little to measure the shadings. Raise"
              + " experiment.max-bids.");
    }
    Experiment.Measured measured = measured();
    Double promised = measured == null ? null : measured.promised();
    if (measured != null
        && promised != null
        && !refutesPlan()
        && promised > measured.interval().get(1) + SHORTFALL) {
      warnings.add(
          "The plan earned "
              + Figures.change(measured.lift(), 1)
              + " where it promised "
              + Figures.change(promised, 1)
              + ", so buyers do not answer floors quite as Dealsmith assumes. Expect the gains"
              + " worked out from this log to be too high by as much.");
    }
    return warnings;
  }

  private Experiment.@Nullable Measured measured() {
    return trial()
        .arm(Trial.PLAN)
        .flatMap(this::lift)
        .map(
            lift ->
                Lifts.measured(new Lift(money(lift.arm()), money(lift.control())), sums.promised()))
        .orElse(null);
  }

  private Optional<Lift> lift(Trial.Arm arm) {
    return faults.isEmpty() ? sums.lift(arm) : Optional.empty();
  }

  private Experiment.Arm arm(Trial.Arm arm) {
    Total revenue = money(sums.revenue(arm));
    Optional<Lift> lift = lift(arm);
    return new Experiment.Arm(
        arm.name(),
        arm.share(),
        Math.round(sums.auctions(arm).amount() / scale.rate),
        revenue.amount(),
        Math.sqrt(revenue.variance()),
        lift.map(Lift::estimate).orElse(null),
        lift.map(known -> arm.name().equals(Trial.CONTROL) ? List.of(0.0, 0.0) : known.interval())
            .orElse(null));
  }

  private Total money(Total cpms) {
    return cpms.times(1 / (1000 * scale.rate * scale.upstreamRate));
  }
}
