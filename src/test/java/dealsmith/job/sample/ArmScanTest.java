package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialSums;
import dealsmith.core.policy.Policy;
import dealsmith.io.input.BidLog;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No setting brings a scan's budget under millions of rows, so this test sets it directly. */
class ArmScanTest {
  private static final String US = "u [country=US]";
  private static final String REST = "u [rest]";

  private static void assertSums(Scan scan, Map<String, Policy.Floors> floors, double revenue) {
    Trial.Arm high = new Trial.Arm("high", 0.25, floors);
    Trial trial = Trial.of(List.of(high));
    TrialSums sums =
        new ArmScan(
                trial,
                new TrialSums.Log(false, false, false),
                Set.of("A", "B"),
                new SaleRules(false, Map.of()))
            .of(scan, 1);
    assertThat(sums.auctions(trial.control()).amount()).isEqualTo(150_000);
    assertThat(sums.auctions(high).amount()).isEqualTo(50_000);
    assertThat(sums.revenue(trial.control()).amount()).isCloseTo(150_000, within(1e-6));
    assertThat(sums.revenue(high).amount()).isCloseTo(revenue, within(1e-6));
  }

  /** At second price, B bids 1, and A bids 4 on the US half of each arm and 2 on the other. */
  @Test
  void aScanThatKeptTooFewRowsReadsAgainAndSumsEveryAuction(@TempDir Path folder) {
    Duck.copy(
        "SELECT i auction_id, 'u' ad_unit, buyer advertiser, if(i % 8 < 4, 'US', 'DE') country,"
            + " if(buyer = 'B', 1, if(i % 8 < 4, 4, 2))::DOUBLE bid, if(i % 4 = 0, 'high',"
            + " 'control') arm FROM range(200000) t(i), (VALUES ('A'), ('B')) b(buyer)",
        folder.resolve("log.parquet"), "FORMAT parquet");
    BidLog log =
        Profiles.log(
            folder,
            SettingsLoader.defaults()
                .withPairs(List.of("ad-units.split-by=country"))
                .load()
                .input());
    SegmentNames names =
        new SegmentNames(
            List.of("country"), Map.of("u", Map.of(List.of("US"), US, List.of(), REST)));
    try (Scan thinned = new Scan(log, new ScanTask.Retention(0.001, 1, Set.of()));
        Scan divided = new Scan(thinned, new Division(names, null, 1))) {
      assertThat(thinned.units(unit -> List.of(unit.kept().size()).iterator()).reduce(Integer::sum))
          .as("the rows that the first read kept")
          .isLessThan(400_000);
      assertSums(thinned, Map.of("u", Policy.Floors.of(3)), 25_000 * 3);
      assertSums(
          divided,
          Map.of(US, Policy.Floors.of(3), REST, Policy.Floors.of(1.5)),
          25_000 * 3 + 25_000 * 1.5);
    }
  }
}
