package dealsmith.io.output.page;

import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.io.output.report.ShadingAdvice;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import dealsmith.result.Summary;
import org.jspecify.annotations.Nullable;

/** How to try the floors on live traffic. */
record ExperimentView(String file, String control, String length, String gain) {
  static @Nullable ExperimentView of(Summary summary) {
    Experiment experiment = summary.experiment();
    return experiment == null || !new PrebidFloors(summary).hasExperiment()
        ? null
        : new ExperimentView(
            PrebidFloors.EXPERIMENT,
            Figures.points(experiment.controlShare()),
            ShadingAdvice.length(experiment),
            Figures.change(experiment.gain(), new Totals(summary).today()));
  }
}
