package dealsmith.job.experiment;

import static java.util.Objects.requireNonNull;

import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialSums;
import dealsmith.error.DealsmithException;
import dealsmith.io.sheet.CurrencySigns;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.ExperimentFile;
import dealsmith.job.settings.Settings;
import dealsmith.job.study.Findings;
import dealsmith.result.Experiment;
import dealsmith.result.MeasuredShading;
import dealsmith.result.Period;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the experiment that {@code experiment.file} names from the log in which it ran. */
public final class ExperimentJob {
  /** Each ad unit's largest so many buyers are measured, as long as there is room. */
  private static final int BUYERS_PER_AD_UNIT = 50;

  private static final int MOST_BUYERS = 500;

  private ExperimentJob() {}

  /** What the arms of a log show, with no warning and no effect on the run. */
  public static Experiment read(LogProfile log, RunContext run) {
    ExperimentFile.Stated running = requireNonNull(run.settings().experiment().running());
    return reading(withItsSegments(log, running), running, run).result();
  }

  /**
   * The log divided as it was when the experiment was written, whatever its segments' sizes now.
   */
  private static LogProfile withItsSegments(LogProfile log, ExperimentFile.Stated running) {
    return log.keeping(running.trial().adUnits(), true);
  }

  /**
   * Runs a study on the control arm alone, under the shadings that the experiment measured. Bids
   * that have answered our floors would otherwise push those floors up, run after run.
   *
   * @param study is given the reading too. With no experiment, it gets the whole log and null
   */
  public static Findings onControl(
      LogProfile whole, RunContext run, BiFunction<LogProfile, @Nullable Reading, Findings> study) {
    ExperimentFile.Stated running = run.settings().experiment().running();
    if (running == null) {
      if (whole.tellsArms() && run.settings().terms().plan()) {
        run.warn(
            "The log names the arms of an experiment, and all of it was taken as today's auction."
                + " Bids that have answered test floors would push new floors too high. Give that"
                + " experiment's file with --experiment, or keep its control alone with"
                + " input.extra-filter.");
      }
      return study.apply(whole, null);
    }
    LogProfile log = withItsSegments(whole, running);
    Reading reading = reading(log, running, run);
    reading.warnings().forEach(run::warn);
    Set<String> logged = log.adUnits().stream().map(UnitEstimate::name).collect(Collectors.toSet());
    run.warn(
        running.name() + " has floors for ad units that the log does not have",
        running.trial().adUnits().stream().filter(name -> !logged.contains(name)).toList(),
        "Check the names, and set ad-units.packages and ad-units.split-by as they were when it was"
            + " written.");
    Set<String> bidding = log.sampler().bidding(running.trial().buyers());
    run.warn(
        running.name() + " has floors for advertisers with no bid in the log",
        running.trial().buyers().stream().filter(name -> !bidding.contains(name)).toList(),
        "Check the names.");
    List<MeasuredShading> shadings = reading.shadings();
    if (shadings != null) {
      run.assumptions().measured(shadings, reading.sufficient() && !reading.refutesPlan());
    }

    LogProfile control =
        reading.hasControl()
            ? run.step(
                "read",
                "Setting the control arm apart",
                () -> log.ofArm(Trial.CONTROL, reading.controlShare()))
            : log;
    run.assumptions().useControl(control);
    return withResult(study.apply(control, reading), reading);
  }

  private static Findings withResult(Findings findings, Reading reading) {
    Experiment own = findings.shading().experiment();
    return own != null && own.arms() != null ? findings : findings.with(reading.result());
  }

  private static Reading reading(LogProfile log, ExperimentFile.Stated running, RunContext run) {
    if (!log.tellsArms()) {
      throw DealsmithException.input(
          log.log().name()
              + " names no arm for any auction, so the experiment in "
              + running.name()
              + " cannot be read. Set input.columns.arm to the column that holds the arm, and give"
              + " a log in which the experiment ran.");
    } else if (!running.currency().isEmpty()
        && !CurrencySigns.canMean(running.currency(), log.currency())) {
      throw DealsmithException.input(
          "The floors in "
              + running.name()
              + " are in "
              + running.currency()
              + ", but "
              + log.log().name()
              + " is in "
              + log.currency()
              + ". Set input.currency to the floors' currency, with input.currency-rates if need"
              + " be.");
    }
    Settings settings = run.settings();
    double rate = Math.min(1, settings.experiment().maxBids() / (double) log.tally().bids());
    TrialSums.Log kind =
        new TrialSums.Log(settings.input().firstPrice(), log.tellsWins(), log.tellsPayments());
    TrialSums sums =
        run.step(
            "experiment",
            "Comparing the arms of " + running.name(),
            () ->
                log.sampler().sumArms(running.trial(), kind, measured(log, running.trial()), rate));
    return new Reading(sums, new Reading.Scale(rate, settings.input().upstreamRate(), days(log)));
  }

  /**
   * The buyers with a floor of their own, then each ad unit's largest, its second largest, and so
   * on.
   */
  private static Set<String> measured(LogProfile log, Trial trial) {
    Map<String, List<String>> top = log.sampler().top(log.adUnits(), BUYERS_PER_AD_UNIT);
    Set<String> buyers = new HashSet<>(trial.buyers());
    for (int rank = 0; rank < BUYERS_PER_AD_UNIT; rank++) {
      for (UnitEstimate unit : log.adUnits()) {
        List<String> own = top.getOrDefault(unit.name(), List.of());
        if (rank < own.size() && buyers.size() < MOST_BUYERS) {
          buyers.add(own.get(rank));
        }
      }
    }
    return buyers;
  }

  /** The log's length in days, if that is known. */
  static @Nullable Double days(LogProfile log) {
    Period period = log.period();
    return period == null ? null : period.days();
  }
}
