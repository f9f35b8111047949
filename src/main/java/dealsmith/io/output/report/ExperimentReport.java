package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import dealsmith.result.MeasuredShading;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What to tell the reader of a plan about the experiment that it read, and the one to run next. */
public record ExperimentReport(Summary summary, Experiment experiment, Totals totals) {
  /** What one arm earned. Its lift is shown only if nothing is wrong with the experiment. */
  public record ArmLift(Experiment.Arm arm, boolean trusted) {
    /** The lift's 95% interval, or null for the control and where no lift can be given. */
    public @Nullable List<Double> ends() {
      return trusted && !arm.name().equals(Experiment.CONTROL) ? arm.interval() : null;
    }

    public String lift() {
      return ends() == null || arm.lift() == null ? "-" : Figures.change(arm.lift(), 1);
    }

    public String interval() {
      List<Double> ends = ends();
      return ends == null ? "" : Figures.changes(ends, 1);
    }
  }

  /** How one buyer answers floors. */
  public record BuyerShading(MeasuredShading measured) {
    public boolean answers() {
      return measured.answer().equals(MeasuredShading.ANSWERS);
    }

    public boolean tooRare() {
      return measured.answer().equals(MeasuredShading.TOO_RARE);
    }

    public String verdict() {
      return answers() ? "raises its bids" : tooRare() ? "too few bids to tell" : "ignores floors";
    }

    public String shading() {
      return tooRare() ? "-" : Math.round(100 * measured.shading()) + "%";
    }

    public String interval() {
      return tooRare()
          ? ""
          : Math.round(100 * measured.interval().get(0))
              + "% to "
              + Math.round(100 * measured.interval().get(1))
              + "%";
    }
  }

  /** The report of a result with no experiment has nothing to say. */
  static ExperimentReport of(Summary summary, Totals totals) {
    return new ExperimentReport(
        summary, requireNonNullElse(summary.experiment(), new Experiment(0, 0, 0, 0)), totals);
  }

  /**
   * Whether an experiment was read or designed. The simpler trial of one floor per ad unit is
   * neither.
   */
  boolean exists() {
    return experiment.next() != null || experiment.arms() != null;
  }

  /** Whether the next experiment sends out the plan's floors. */
  boolean carriesPlan() {
    return experiment.next() != null && experiment.next().promised() != null;
  }

  /** Whether the experiment has measured the buyers, and nothing in it speaks against a plan. */
  boolean allowsPlan() {
    return summary.input().measuredShading() != null
        && !experiment.broken()
        && !losing()
        && experiment.waiting() == null;
  }

  boolean broken() {
    return experiment.broken();
  }

  private boolean losing() {
    return experiment.measured() != null && experiment.measured().losing();
  }

  /** What to do while there is no plan, in a few words. */
  String action() {
    if (experiment.broken()) {
      return "Mend the experiment, and run it again";
    } else if (losing()) {
      return "Take the plan's floors out";
    } else if (experiment.waiting() != null) {
      return "Keep the experiment running";
    }
    return experiment.next() != null && experiment.worthRunning()
        ? "Run an experiment first"
        : "Keep today's floors";
  }

  /** What the experiment has shown so far, to be said before anything else. */
  List<String> findings() {
    List<String> said = new ArrayList<>();
    if (experiment.broken()) {
      said.add("The experiment is broken, so no gain can be read from it.");
      requireNonNull(experiment.faults()).forEach(fault -> said.add(fault.message()));
      return said;
    }
    // A night leads with the gain that it pooled over its window instead.
    if (experiment.measured() != null && summary.night() == null) {
      said.add(measured(experiment.measured()));
    }
    Experiment.Measured measured = experiment.measured();
    if (measured != null
        && carriesPlan()
        && measured.promised() != null
        && measured.promised() > measured.interval().get(1)) {
      said.add(
          "The plan earned less than it promised, so the new plan's gains are likely too high by as"
              + " much.");
    }
    if (experiment.waiting() != null) {
      said.add(waiting(experiment.waiting()));
    }
    return said;
  }

  private String measured(Experiment.Measured measured) {
    return "Measured: the plan earned "
        + Figures.change(measured.lift(), 1)
        + " ("
        + Figures.changes(measured.interval(), 1)
        + ") against today's floors"
        + (measured.promised() == null
            ? "."
            : "; it promised " + Figures.change(measured.promised(), 1) + ".")
        + (measured.losing()
            ? " It is losing " + totals.money().inFull(-measured.gain()) + " on all traffic."
            : measured.gaining()
                ? " On all traffic that is " + totals.money().inFull(measured.gain()) + "."
                : " It is too early to rule out chance.");
  }

  private static String waiting(Experiment.Wait wait) {
    Integer days = wait.days();
    return "There is too little data yet to tell how buyers answer floors. Keep the experiment"
        + " running for "
        + (days == null
            ? Figures.digits(wait.logs(), 2) + " times this log's traffic more"
            : Figures.count(days, "more day"))
        + ", and then read all of its days together."
        + (days != null && days > Experiment.MOST_DAYS
            ? " That is over a month, so it may not be worth the wait."
            : "");
  }

  /** The arms that were read, the control first. */
  public List<ArmLift> arms() {
    return requireNonNullElse(experiment.arms(), List.<Experiment.Arm>of()).stream()
        .map(arm -> new ArmLift(arm, !experiment.broken()))
        .toList();
  }

  /** The buyers whose shading was measured, largest first, and those too rare for that last. */
  public List<BuyerShading> buyers() {
    List<MeasuredShading> measured =
        !exists() || experiment.broken() ? null : summary.input().measuredShading();
    return requireNonNullElse(measured, List.<MeasuredShading>of()).stream()
        .map(BuyerShading::new)
        .sorted(
            Comparator.comparing(BuyerShading::tooRare)
                .thenComparingDouble(buyer -> -buyer.measured.revenueShare()))
        .toList();
  }

  /**
   * Who answers floors and who ignores them, a sentence each. Once a plan's own gain is measured,
   * that is the news instead.
   */
  public List<String> answers() {
    if (experiment.measured() != null) {
      return List.of();
    }
    List<String> said = new ArrayList<>();
    group(BuyerShading::answers, "Raising their bids to meet a floor", said);
    group(buyer -> !buyer.answers() && !buyer.tooRare(), "Ignoring floors", said);
    long rare = buyers().stream().filter(BuyerShading::tooRare).count();
    if (rare > 0) {
      said.add("Too few bids to tell: " + Figures.count(rare, "buyer") + ".");
    }
    return said;
  }

  private void group(Predicate<BuyerShading> test, String label, List<String> said) {
    List<MeasuredShading> group =
        buyers().stream().filter(test).map(BuyerShading::measured).toList();
    if (!group.isEmpty()) {
      said.add(
          label
              + " ("
              + Figures.points(group.stream().mapToDouble(MeasuredShading::revenueShare).sum())
              + " of revenue): "
              + totals.some(group.stream().map(MeasuredShading::advertiser).toList())
              + ".");
    }
  }

  /** What to do, in order, to run a first experiment, or nothing. */
  public List<String> instructions() {
    return next().map(NextExperimentAdvice::instructions).orElse(List.of());
  }

  /** What the next experiment is for and costs, or why it is not worth running, or nothing. */
  String outlook() {
    return next().map(NextExperimentAdvice::outlook).orElse("");
  }

  private Optional<NextExperimentAdvice> next() {
    return Optional.ofNullable(experiment.broken() ? null : experiment.next())
        .map(
            next ->
                new NextExperimentAdvice(
                    experiment, next, totals, ShadingAdvice.isWhatIf(summary)));
  }
}
