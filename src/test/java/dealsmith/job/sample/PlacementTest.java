package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.core.market.Roster;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlacementTest {
  /** Markets of three blocks, with so many million rows each. */
  private static Placement of(int cores, double... millions) {
    return new Placement(
        IntStream.range(0, millions.length)
            .mapToObj(
                unit ->
                    new SparkPass.Range(
                        "u" + unit,
                        Roster.of(List.of()),
                        false,
                        new double[] {0, 0.1, 0.5, 1},
                        millions[unit] * 1e6))
            .toList(),
        cores);
  }

  @Test
  void aMarketStaysTogetherIfItIsSmallOrLeavesNoCoreIdle() {
    assertThat(of(16, 0.4).together(0)).isTrue();
    assertThat(of(2, 1.2).together(0)).isFalse();
    assertThat(of(2, 1.2, 1, 1).together(0)).isTrue();
    assertThat(of(2, 2.5, 2.5).together(0)).isFalse();

    Placement mixed = of(2, 3, 0.1);
    assertThat(
            Arrays.stream(mixed.keys)
                .map(
                    keys ->
                        Arrays.stream(keys).map(key -> key % mixed.partitions).boxed().toList()))
        .containsExactly(List.of(0, 0, 1), List.of(1, 1, 1));
  }

  @Test
  void aMarketThatIsDividedAmongTasksGivesWhatOneBlockDoes(@TempDir Path folder) {
    Duck.copy(
        "SELECT i // 3 auction_id, 'u' ad_unit, i % 7 advertiser, (1 + hash(i) % 500) / 100 bid"
            + " FROM range(600000) t(i)",
        folder.resolve("log.parquet"), "FORMAT parquet");
    assertThat(of(Cli.spark().sparkContext().defaultParallelism(), 0.6).together(0)).isFalse();

    Answers.assertSameResults(
        Cli.evaluate(folder, Cli.PAPER, "sample.rate=1"),
        Cli.evaluate(folder, Cli.PAPER, "sample.rate=1", "search.max-auctions=1000000"));
  }
}
