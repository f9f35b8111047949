package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.job.sample.StrayDays;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import dealsmith.testing.Logs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A day that has lost its rows, or only ever had stray ones, is no night. */
class LostDaysTest {
  @TempDir Path logs;
  @TempDir Path results;

  private Path day(int day) {
    return new Logs()
        .unit("u", new double[][] {{10, 4}, {8, 9}, {1, 3}, {0, 2}, {6, 0}})
        .write(logs.resolve("date=2026-01-0" + day + "/part.csv"));
  }

  private Cli nightly(Object input, Object... more) {
    return Cli.run(
        "nightly",
        "--input",
        input,
        "--output",
        results,
        "mechanisms=[]",
        "tiers=1",
        "held-out.enabled=false",
        more);
  }

  private List<String> history() {
    return Duck.rows("SELECT date::varchar FROM '" + results + "/history/days.parquet' ORDER BY 1")
        .stream()
        .map(row -> String.valueOf(row.get(0)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDayWithoutItsRowsIsWithdrawnUntilTheyReturn(boolean folderGoes) throws IOException {
    day(5);
    Path lost = day(6);
    nightly(logs).succeeds();
    if (folderGoes) {
      FileUtils.deleteDirectory(lost.getParent().toFile());
    } else {
      Cli.write(lost, "auction_id,ad_unit,advertiser,bid\n");
    }
    day(7);
    Cli run = nightly(logs);
    assertThat(run.err()).contains("The result of 2026-01-06 is withdrawn");
    assertThat(run.out()).contains("Replay of the proposal of 2026-01-05");
    assertThat(history()).containsExactly("2026-01-05", "2026-01-07");
    assertThat(results.resolve("index.html"))
        .content()
        .contains("no longer backs the results of 2026-01-06")
        .doesNotContain("date=2026-01-06", "`");

    // The oldest log expires, which withdraws nothing.
    day(6);
    FileUtils.deleteDirectory(logs.resolve("date=2026-01-05").toFile());
    nightly(logs).succeeds();
    assertThat(history()).containsExactly("2026-01-05", "2026-01-06", "2026-01-07");
    assertThat(results.resolve("index.html"))
        .content()
        .containsOnlyOnce("no longer in the log")
        .contains("2026-01-05</a> (no longer in the log)");
  }

  @Test
  void wrongClocksAreCountedAndMakeNoNight() throws IOException {
    Cli run =
        nightly(
                "src/test/resources/field/prebid-wrong-clocks/input",
                "input.preset=prebid-js",
                "nightly.layout=timestamps")
            .succeeds();
    assertThat(run.out()).contains("2 done, 0 skipped as up to date, 0 waiting");
    assertThat(run.err())
        .contains("9 stray rows on 3 days", "2010-01-01 (3), 2025-12-06 (3), 2036-01-01 (3)")
        .doesNotContain("There is no log for");
    assertThat(history()).containsExactly("2026-01-05", "2026-01-06");
    assertThat(Files.readString(results.resolve("date=2026-01-05/summary.json")))
        .doesNotContain("\"replayed\"");
  }

  @Test
  void smallLogsOutagesAndFirstHoursAreNotStray() {
    assertThat(stray(Set.of(), 3, 0, 0, 1, 2)).isEmpty();
    assertThat(stray(Set.of(), 900, 2, 900)).isEmpty();
    assertThat(stray(Set.of(1), 20, 900, 900)).isEmpty();
    assertThat(stray(Set.of(), 40_000, 1_000_000)).isEmpty();
    assertThat(stray(Set.of(), 900, 2_000, 1_000_000, 1_000_000, 7)).containsExactly(1, 2, 5);
    assertThat(stray(Set.of(1), 3, 0, 0, 900)).containsExactly(1);
  }

  /** The stray days of January, given each day's rows and the days with a file of their own. */
  private static List<Integer> stray(Set<Integer> delivered, long... rows) {
    Map<LocalDate, Long> days = new TreeMap<>();
    for (int i = 0; i < rows.length; i++) {
      if (rows[i] > 0) {
        days.put(LocalDate.of(2026, 1, i + 1), rows[i]);
      }
    }
    Set<LocalDate> own =
        Set.copyOf(delivered.stream().map(day -> LocalDate.of(2026, 1, day)).toList());
    return StrayDays.among(days, own).keySet().stream().map(LocalDate::getDayOfMonth).toList();
  }
}
