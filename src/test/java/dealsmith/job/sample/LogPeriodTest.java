package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.result.Period;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogPeriodTest {
  private static final long MONDAY = LocalDate.of(2026, 1, 5).toEpochDay() * 86_400;

  /** Bids evenly spread over spans, each given as its first hour, its hours and its bids. */
  private static LogPeriod of(int... spans) {
    Moments moments = new Moments(1);
    for (int s = 0; s < spans.length; s += 3) {
      for (int i = 0; i < spans[s + 2]; i++) {
        moments.add(
            new Moments.Moment(
                0, MONDAY + 3600L * spans[s] + 3600L * spans[s + 1] * i / spans[s + 2], "A"));
      }
    }
    return new LogPeriod(moments, false, 0);
  }

  @Test
  void hoursAreNoWholeDayAndNeitherWrongClocksNorMissingDaysCount() {
    assertThat(of(9, 3, 3000).period()).isEqualTo(new Period("2026-01-05", "2026-01-05", 0.125));
    assertThat(of(9, 3, 3000, 1, 0, 2, 22, 0, 1, 9000, 0, 3).period())
        .isEqualTo(new Period("2026-01-05", "2026-01-05", 0.125));
    assertThat(of(0, 48, 2000, 120, 24, 1000).period())
        .isEqualTo(new Period("2026-01-05", "2026-01-10", 3));
    assertThat(of(5, 24, 1000).period()).isEqualTo(new Period("2026-01-05", "2026-01-06", 1));
    assertThat(of(23, 2, 3600).period().days()).isCloseTo(2.0 / 24, within(1e-4));
    assertThat(of(0, 0, 50, 24, 0, 50).period().days()).isEqualTo(2);
    assertThat(of(17, 1, 500, 41, 1, 500).countsHoursAsDays()).isTrue();
  }

  @Test
  void foldersOrASettingTellThePeriodOfALogWithoutTimes(@TempDir Path root) {
    String rows =
        "auction_id,ad_unit,advertiser,bid\n"
            + IntStream.range(0, 2000)
                .mapToObj(i -> "#" + i + ",u,A,1\n")
                .collect(Collectors.joining());
    for (String file :
        List.of(
            "days/date=2026-01-05/a",
            "days/2026/01/07/b",
            "hours/dt=20260105/hour=7/a",
            "hours/dt=20260105/hour=8/b",
            "none/a")) {
      Cli.write(root.resolve(file), rows.replace("#", file));
    }
    try (LogProfile days = Profiles.of(root.resolve("days"));
        LogProfile hours = Profiles.of(root.resolve("hours"));
        LogProfile none = Profiles.of(root.resolve("none"));
        LogProfile stated = Profiles.of(root.resolve("none"), "input.days=1.5")) {
      assertThat(days.period()).isEqualTo(new Period("2026-01-05", "2026-01-07", 2));
      assertThat(hours.period().days()).isCloseTo(2.0 / 24, within(1e-3));
      assertThat(none.period()).isNull();
      assertThat(stated.period()).isEqualTo(new Period(null, null, 1.5));
    }
  }

  @Test
  void aBuyerThatBidOnOneDayOfSevenIsNamedIfItGetsADeal(@TempDir Path root) {
    Duck.copy(
        "SELECT i auction_id, 'u' ad_unit, b advertiser, CASE b WHEN 'flash' THEN 20 + i % 9 ELSE 1"
            + " + hash(i, b) % 100 / 100 END bid, 1767571200 + 20 * i AS timestamp FROM"
            + " range(30240) t(i), (VALUES ('A'), ('B'), ('flash')) v(b) WHERE b <> 'flash' OR i <"
            + " 4320",
        root.resolve("log.parquet"), "FORMAT parquet");
    JsonNode summary = Cli.evaluate(root, "mechanisms=no-reserve");
    assertThat(summary.at("/input/period").toString())
        .isEqualTo("{\"from\":\"2026-01-05\",\"to\":\"2026-01-11\",\"days\":7.0}");
    assertThat(summary.get("warnings").toString())
        .contains("too few of the log's 7 days: flash (1 day).");
  }
}
