package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.io.input.BidLog;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScanTest {
  @Test
  void aScanWhoseBudgetFellShortReadsAgainAndGivesTheSameRows(@TempDir Path folder) {
    Duck.copy(
        "SELECT i // 3 auction_id, 'u' || (i // 3 % 2) ad_unit, i % 7 advertiser, i % 100 / 10 bid"
            + " FROM range(1200000) t(i)",
        folder.resolve("log.parquet"), "FORMAT parquet");
    BidLog log = Profiles.log(folder, SettingsLoader.defaults().load().input());
    try (Scan whole = new Scan(log, new ScanTask.Retention(1, 1, Set.of()));
        Scan thinned = new Scan(log, new ScanTask.Retention(0.001, 1, Set.of()))) {
      for (double position : new double[] {0.01, 0.5}) {
        List<UnitEstimate> found =
            thinned.covering(
                position,
                Set.of(),
                scan -> {
                  assertThat(scan == thinned).isEqualTo(position < 0.1);
                  return Ranking.of(scan, position, List.of(SettingsLoader.defaults().load()))
                      .get(0)
                      .adUnits();
                });
        assertThat(found)
            .usingRecursiveComparison()
            .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-4, Double.class)
            .isEqualTo(
                Ranking.of(whole, position, List.of(SettingsLoader.defaults().load()))
                    .get(0)
                    .adUnits());
        assertThat(found.get(0).auctions()).isCloseTo(200_000, within(1e-6));
      }
    }
  }
}
