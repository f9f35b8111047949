package dealsmith.job.experiment;

import static java.util.Objects.requireNonNull;

import dealsmith.core.experiment.Lift;
import dealsmith.core.experiment.Total;
import dealsmith.result.Experiment;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The plan's measured gain, from one log or from several nights together. */
public final class Lifts {
  private Lifts() {}

  /**
   * Pools what some nights measured, as if their logs had been one. Shares may differ between the
   * nights. Those with a fault, or with no lift of the arm {@code plan}, are left out.
   */
  public static Optional<Experiment.Measured> pooled(List<Experiment> nights) {
    Lift all = new Lift(Total.NONE, Total.NONE);
    double promisedGain = 0;
    boolean promised = true;
    for (Experiment night : nights) {
      Experiment.Measured measured = night.measured();
      if (measured != null) {
        Lift lift =
            new Lift(onAllTraffic(night, Experiment.PLAN), onAllTraffic(night, Experiment.CONTROL));
        all = all.plus(lift);
        promised &= measured.promised() != null;
        promisedGain +=
            Objects.requireNonNullElse(measured.promised(), 0.0) * lift.control().amount();
      }
    }
    return all.control().amount() > 0
        ? Optional.of(measured(all, promised ? promisedGain / all.control().amount() : null))
        : Optional.empty();
  }

  /** The record of a lift whose totals are in money. */
  static Experiment.Measured measured(Lift lift, @Nullable Double promised) {
    return new Experiment.Measured(
        lift.estimate(),
        lift.interval(),
        lift.nightlyInterval(),
        lift.arm().amount() - lift.control().amount(),
        promised);
  }

  private static Total onAllTraffic(Experiment night, String name) {
    Experiment.Arm arm =
        requireNonNull(night.arms()).stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    return new Total(arm.revenue(), arm.standardError() * arm.standardError())
        .times(1 / arm.share());
  }
}
