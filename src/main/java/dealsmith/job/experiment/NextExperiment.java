package dealsmith.job.experiment;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Terms;
import dealsmith.core.experiment.Lift;
import dealsmith.core.experiment.Probes;
import dealsmith.core.experiment.Trial;
import dealsmith.core.policy.Policy;
import dealsmith.core.sale.PriceStep;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import dealsmith.job.study.Findings;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.MeasuredShading;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the experiment that a plan sends out. Until shading is measured that is probes and a
 * control. From then on it is the plan's floors, beside a small control and smaller probes.
 */
public final class NextExperiment {
  /** Beside a plan, the probes get this part of the traffic that they had at first. */
  private static final double LATER_PROBES = 0.4;

  private final Findings plan;
  private final LogProfile log;
  private final Sample sample;
  private final RunContext run;
  private final @Nullable Reading reading;

  private NextExperiment(
      Findings plan, LogProfile log, Sample sample, RunContext run, @Nullable Reading reading) {
    this.plan = plan;
    this.log = log;
    this.sample = sample;
    this.run = run;
    this.reading = reading;
  }

  /**
   * A plan's findings with the experiment to run next. A second-price plan needs none, unless the
   * user has started one.
   *
   * @param sample the sample of that log on which the plan was made
   */
  public static Findings addedTo(
      Findings plan, LogProfile log, Sample sample, RunContext run, @Nullable Reading reading) {
    if (plan.adUnits().isEmpty() || (reading == null && !run.settings().input().firstPrice())) {
      return plan;
    }
    NextExperiment next = new NextExperiment(plan, log, sample, run, reading);
    return run.step("experiment", "Designing the experiment", next::choose)
        .map(plan::with)
        .orElse(plan);
  }

  private Optional<Experiment> choose() {
    Settings settings = run.settings();
    boolean firstPrice = settings.input().firstPrice();
    if (reading != null && reading.unfinished()) {
      Probes.Forecast forecast = forecast(reading.trial());
      return Optional.of(
          result(reading.trial(), forecast, logsToTell(reading.trial(), forecast), 0));
    }
    if (reading != null && reading.refutesPlan()) {
      run.warn(
          "The plan is measurably losing to the control, so buyers do not answer floors as"
              + " Dealsmith assumes. Take the plan's floors out"
              + (firstPrice ? ": the new experiment.csv has only probes." : "."));
      return firstPrice ? probesAlone() : Optional.empty();
    }
    if (reading == null || (firstPrice && !reading.sufficient())) {
      return probesAlone();
    }
    warnOfBuyersWithoutFloors(reading);
    double gain = requireNonNull(plan.steps()).get(0).gain();
    Trial trial =
        Trial.ofPlan(
            floorsNow(),
            shareOfLog(gain),
            firstPrice ? probes(LATER_PROBES * settings.experiment().share()) : List.of());
    Probes.Forecast forecast = forecast(trial);
    return Optional.of(result(trial, forecast, logsToTell(trial, forecast), gain));
  }

  private void warnOfBuyersWithoutFloors(Reading read) {
    Settings settings = run.settings();
    long answering =
        Objects.requireNonNullElse(read.shadings(), List.<MeasuredShading>of()).stream()
            .filter(buyer -> buyer.shading() > 0)
            .count();
    if (settings.terms().scope().floorsPerBuyer()
        && answering > settings.sampling().advertisers()) {
      run.warn(
          answering
              + " buyers answer floors, but only the largest "
              + settings.sampling().advertisers()
              + " on each ad unit can have floors of their own. Raise advertisers.top to gain from"
              + " the others too.");
    }
  }

  private Optional<Experiment> probesAlone() {
    Trial trial = Trial.of(probes(run.settings().experiment().share()));
    Probes.Forecast forecast = forecast(trial);
    if (forecast.trafficNeeded() == Double.POSITIVE_INFINITY) {
      run.warn(
          "No experiment was designed: the log has too few sales, or too few bids a little under"
              + " its winning bids, for floors to measure any shading. Read more days, and check"
              + " that terms.price-step is small beside the bids.");
      return Optional.empty();
    }
    return Optional.of(result(trial, forecast, forecast.trafficNeeded(), 0));
  }

  /**
   * The multiple of the log that gives a trial's answer, which is infinite if it has none to give.
   */
  private double logsToTell(Trial trial, Probes.Forecast forecast) {
    return reading != null && trial.arm(Trial.PLAN).isPresent()
        ? Lift.toTell(trial, reading.wholeTraffic())
        : forecast.trafficNeeded();
  }

  private List<Trial.Arm> probes(double share) {
    Terms terms = run.settings().terms();
    List<Probes.Unit> units = new ArrayList<>();

    int rules = 0;
    // A probe has one rule for each ad unit of the log, so a limit on rules keeps the largest.
    for (SampledUnit unit : sample.units()) {
      rules += unit.members();
      if (terms.scope().mostFloors() == 0
          || rules <= terms.scope().mostFloors()
          || units.isEmpty()) {
        units.add(probed(unit));
      }
    }
    return sample.run(
        "Choose the probes",
        Probes.design(
            units,
            share,
            PriceStep.of(terms.pricing().step()),
            terms.scope().floorsPerBuyer() && terms.scope().mostFloors() == 0));
  }

  private Probes.Forecast forecast(Trial trial) {
    return sample.run(
        "Forecast the probes",
        Probes.forecast(sample.units().stream().map(this::probed).toList(), trial));
  }

  private Probes.Unit probed(SampledUnit unit) {
    boolean measured = reading != null && reading.sufficient();
    return new Probes.Unit(
        unit.name(),
        unit.roster(),
        unit.design(),
        unit.rate(),
        measured ? run.settings().bidders(unit.roster()) : null);
  }

  /** The floors of the plan's first step, which allow for signed offers only. */
  private Map<String, Policy.Floors> floorsNow() {
    Map<String, Policy.Floors> floors = new TreeMap<>();
    for (AdUnit unit : plan.adUnits()) {
      Proposal.Floors now = requireNonNull(unit.proposal()).floors();
      if (now != null) {
        double others = Objects.requireNonNullElse(now.otherReserve(), 0.0);
        Map<String, Double> own =
            new TreeMap<>(Objects.requireNonNullElse(now.reserves(), Map.of()));
        own.values().removeIf(floor -> floor == others);
        floors.put(unit.adUnit(), new Policy.Floors(own, others));
      }
    }
    return floors;
  }

  /** A gain on the studied ad units, as a share of what the auction earns on all of the log's. */
  private double shareOfLog(double gain) {
    Set<String> studied = plan.adUnits().stream().map(AdUnit::adUnit).collect(Collectors.toSet());
    double today =
        plan.adUnits().stream().mapToDouble(unit -> requireNonNull(unit.proposal()).today()).sum();
    double elsewhere =
        log.adUnits().stream()
                .filter(unit -> !studied.contains(unit.name()))
                .mapToDouble(UnitEstimate::revenue)
                .sum()
            / (1000 * run.settings().input().upstreamRate());
    return today > 0 ? Math.rint(1e6 * gain / (today + elsewhere)) / 1e6 : 0;
  }

  private Experiment result(Trial trial, Probes.Forecast forecast, double logs, double gain) {
    Experiment read = reading == null ? new Experiment(0, 0, 0, 0) : reading.result();
    double finite = logs == Double.POSITIVE_INFINITY ? 0 : logs;
    return new Experiment(
        trial.control().share(),
        (long) Math.ceil(finite * forecast.auctions()),
        finite,
        gain,
        read.arms(),
        read.faults(),
        read.measured(),
        read.waiting(),
        new Experiment.Next(
            trial.arms().stream().map(NextExperiment::floors).toList(),
            reading != null && reading.unfinished(),
            forecast.cost(),
            forecast.likelyCost(),
            Reading.daysFor(logs, ExperimentJob.days(log)),
            trial.promised()));
  }

  private static Experiment.ArmFloors floors(Trial.Arm arm) {
    List<Experiment.Floor> rows = new ArrayList<>();
    arm.floors()
        .forEach(
            (adUnit, floors) -> {
              floors
                  .byBuyer()
                  .forEach((buyer, floor) -> rows.add(new Experiment.Floor(adUnit, buyer, floor)));
              if (floors.others() > 0) {
                rows.add(new Experiment.Floor(adUnit, null, floors.others()));
              }
            });
    return new Experiment.ArmFloors(arm.name(), arm.share(), rows);
  }
}
