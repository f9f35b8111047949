package dealsmith.job.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dealsmith.core.experiment.Trial;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.output.export.ExperimentCsv;
import dealsmith.result.Experiment;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExperimentFileTest {
  private static final String HEADER = "arm,share,ad_unit,advertiser,floor\n";

  private static Trial read(String text) {
    return ExperimentFile.read("trial.csv", text).trial();
  }

  @Test
  void whatIsWrittenIsReadBack() {
    Experiment.Next next =
        new Experiment.Next(
            List.of(
                new Experiment.ArmFloors("control", 0.1, List.of()),
                new Experiment.ArmFloors(
                    "plan",
                    0.88,
                    List.of(
                        new Experiment.Floor("=top, left", "007", 0),
                        new Experiment.Floor("=top, left", null, 1.25))),
                new Experiment.ArmFloors("probe-1", 0.02, List.of())),
            false,
            0,
            0,
            null,
            -0.031);
    ExperimentFile.Stated stated =
        ExperimentFile.read("trial.csv", new String(ExperimentCsv.of(next, "EUR"), UTF_8));
    assertThat(stated.currency()).isEqualTo("EUR");
    assertThat(stated.trial())
        .isEqualTo(
            new Trial(
                List.of(
                    new Trial.Arm("control", 0.1, Map.of()),
                    new Trial.Arm(
                        "plan",
                        0.88,
                        Map.of("=top, left", new Policy.Floors(Map.of("007", 0.0), 1.25))),
                    new Trial.Arm("probe-1", 0.02, Map.of())),
                -0.031));
  }

  @Test
  void aSpreadsheetsOwnSpellingGivesTheSameTrial() {
    assertThat(
            read(
                """
                Floor trial, March;;;
                Floor;Ad unit;Share;Arm
                1,50 €;top;12,5%;High
                0,80 €;side;;high
                ;;87,5%;Control
                """))
        .isEqualTo(read(HEADER + "control,0.875,,,\nHigh,0.125,top,,1.5\nHigh,0.125,side,,0.8\n"));
  }

  @Test
  void aRenamedColumnOfBuyersIsRefused() {
    assertThatThrownBy(() -> read("arm,share,ad_unit,buyer,floor\ncontrol,0.5,,,\na,0.5,top,x,1\n"))
        .isInstanceOf(DealsmithException.class)
        .hasMessageContainingAll("trial.csv", "'buyer'", "no column advertiser");
  }

  @Test
  void aFileThatCannotBeMeantIsRefusedWithItsRow() {
    Map.of(
            "a,1,top,,1\n", "has no arm named control",
            "control,1,,,\n", "has no arm but the control",
            "control,0.5,,,\na,0.2,top,,1\n", "add up to 70%",
            "control,0.5,top,,1\na,0.5,top,,1\n",
                "row 2: floor is '1'. The control keeps today's floors",
            "control,0.5,,,\na,0.5,top,,1\na,0.4,side,,1\n",
                "row 4: share is '0.4'. An earlier row gives the arm a 0.5",
            "control,0.5,,,\na,0.5,top,x,1\na,0.5,top,x,2\n", "row 4: floor is '2'. An earlier row",
            "control,0.5,,,\na,0.5,top,,-1\n", "row 3: floor is '-1'",
            "control,0.5,,,\na,0.5,,,1\n", "row 3: ad_unit is blank",
            "control,0.5,,,\na,0.5,top,,\n", "row 3: floor is blank",
            "control,50,,,\na,50,top,,1\n", "row 2: share is '50'")
        .forEach(
            (rows, words) ->
                assertThatThrownBy(() -> read(HEADER + rows))
                    .isInstanceOf(DealsmithException.class)
                    .hasMessageContainingAll("trial.csv", words));
  }
}
