package dealsmith.io.output.report;

import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import dealsmith.result.Period;
import java.util.List;
import java.util.function.Predicate;

/**
 * What to say of the experiment to load now: how to run it, for how long, and at what cost.
 *
 * @param whatIf whether the result also has a plan that rests on a shading that was not measured
 */
record NextExperimentAdvice(
    Experiment experiment, Experiment.Next next, Totals totals, boolean whatIf) {

  /** Buyers take days to answer a floor, and weekdays differ, however large the traffic. */
  private static final int WEEK = 7;

  /**
   * There are none if the experiment is running already, carries a plan, or is not worth running.
   */
  List<String> instructions() {
    if (next.promised() != null || next.unchanged() || !experiment.worthRunning()) {
      return List.of();
    }
    return List.of(
        "Load the test floors from your server's folder. They run on "
            + Figures.points(probeShare())
            + " of auctions, at random",
        "Log each auction's test group (its arm) for " + length(),
        "Run plan on that log with --experiment " + FloorFiles.EXPERIMENT);
  }

  String outlook() {
    if (next.promised() != null) {
      return "The figures are for all traffic, but the files to load put these floors on "
          + Figures.points(share(Experiment.PLAN::equals))
          + " and keep today's on "
          + Figures.points(share(Experiment.CONTROL::equals))
          + ", to measure the real gain"
          + (next.days() == null ? "." : ". That takes " + length() + ".")
          + (probeShare() > 0 ? " The rest tests other floors, which costs " + cost() + "." : "");
    } else if (!experiment.worthRunning() && !next.unchanged()) {
      return "An experiment is not worth running: there are too few auctions, so it would need "
          + length()
          + (next.days() == null ? "" : ", which is over a month")
          + ". If this log is only a sample of your traffic, run plan on all of it.";
    }
    Integer days = next.days();
    return (whatIf
            ? "The files to load hold the experiment ("
                + FloorFiles.EXPERIMENT
                + "), and not these floors. It takes "
                + length()
                + ". "
            : "")
        + "While it runs, the experiment costs "
        + cost()
        + "."
        + (totals.money().days() == null || days == null || next.unchanged() || next.cost() <= 0
            ? ""
            : " That is at most "
                + totals.money(next.cost() * totals.today() * Math.max(WEEK, days) / Period.MONTH)
                + " in all.");
  }

  private String cost() {
    if (next.cost() <= 0) {
      return "nothing";
    }
    String likely = next.likelyCost() <= 0 ? "nothing" : Figures.percent(next.likelyCost());
    return "at most "
        + Figures.percent(next.cost())
        + " of revenue"
        + (next.likelyCost() < next.cost() ? ", and probably " + likely : "");
  }

  private String length() {
    Integer days = next.days();
    if (days == null) {
      return ShadingAdvice.length(experiment);
    }
    return Figures.count(days, "day")
        + (days < WEEK ? " of traffic, but allow buyers a week to adapt" : "");
  }

  private double probeShare() {
    return share(name -> !name.equals(Experiment.CONTROL) && !name.equals(Experiment.PLAN));
  }

  private double share(Predicate<String> named) {
    return next.arms().stream()
        .filter(arm -> named.test(arm.name()))
        .mapToDouble(Experiment.ArmFloors::share)
        .sum();
  }
}
