package dealsmith.io.output.export;

import dealsmith.io.output.floors.FloorFiles;
import dealsmith.result.Experiment;
import dealsmith.result.Summary;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code experiment.csv}: the experiment to run next, with a row per floor. */
public final class ExperimentCsv {

  /** An arm with no floors has one row, which gives its share. */
  private record Row(Experiment.ArmFloors arm, Experiment.@Nullable Floor floor) {}

  private ExperimentCsv() {}

  public static Map<String, byte[]> of(Summary summary) {
    Experiment.Next next = summary.experiment() == null ? null : summary.experiment().next();
    return next == null
        ? Map.of()
        : Map.of(FloorFiles.EXPERIMENT, of(next, summary.input().currency()));
  }

  /** The file for an experiment whose floors are in a currency. */
  public static byte[] of(Experiment.Next next, String currency) {
    return new Table<Row>()
        .text("arm", row -> row.arm.name())
        .number("share", row -> row.arm.share())
        .text("ad_unit", row -> row.floor == null ? null : row.floor.adUnit())
        .text("advertiser", row -> row.floor == null ? null : row.floor.advertiser())
        .number("floor", row -> row.floor == null ? null : row.floor.floor())
        .text("currency", row -> row.floor == null ? null : currency)
        .number(
            "promised_lift", row -> row.arm.name().equals(Experiment.PLAN) ? next.promised() : null)
        .csv(
            next.arms().stream()
                .flatMap(
                    arm ->
                        arm.floors().isEmpty()
                            ? Stream.of(new Row(arm, null))
                            : arm.floors().stream().map(floor -> new Row(arm, floor)))
                .toList());
  }
}
