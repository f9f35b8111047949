package dealsmith.job.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The held-out figures, and the warnings about them. */
class HeldOutTest {
  private static final List<String> FIFTH =
      List.of(
          "sample.rate=0.2",
          "sample.min-auctions=1",
          "ad-units.top=0",
          "mechanisms=aag",
          "tiers=1");

  @Test
  void thePrintedFiguresAreThoseOfAnIndependentReplay(@TempDir Path output) {
    double[][] bids = Markets.lognormal(300, 4, 1);
    Set<Integer> drawn = Logs.drawn(bids.length, 0.5);
    double[][] held =
        IntStream.range(0, bids.length)
            .filter(id -> !drawn.contains(id))
            .mapToObj(id -> bids[id])
            .toArray(double[][]::new);
    Cli run =
        Cli.run(
            "evaluate",
            "--input",
            new Logs().unit("u", bids).write(),
            "--output",
            output,
            "sample.rate=0.5",
            "sample.min-auctions=0",
            "mechanisms=aag",
            "terms.buyer-share=0.02",
            "input.upstream-rate=0.1");
    JsonNode summary = run.summary(output);
    JsonNode unit = summary.at("/ad_units/0");
    NaiveSale.Rules rules = NaiveSale.Rules.plain(held);
    assertThat(unit.path("held_out_auctions").asInt()).isEqualTo(held.length);

    NaiveSale aag = new NaiveSale(held, Logs.lines(unit.at("/mechanisms/aag/deals")), rules);
    double benchmark =
        Arrays.stream(held)
            .mapToDouble(auction -> Arrays.stream(auction).max().orElseThrow())
            .sum();
    JsonNode scored = unit.at("/mechanisms/aag/held_out");
    assertThat(scored.path("safe_revenue_share").asDouble())
        .isCloseTo(aag.safeDealRevenue() / benchmark, within(1e-9));
    assertThat(scored.path("revenue_share").asDouble())
        .isCloseTo(Arrays.stream(aag.paid).sum() / benchmark, within(1e-9));
    assertThat(scored.path("welfare_share").asDouble())
        .isCloseTo(Arrays.stream(aag.got).sum() / benchmark, within(1e-9));

    NaiveSale proposed = new NaiveSale(held, Logs.lines(unit.at("/proposal/deals")), rules);
    assertThat(proposed.safeRevenue()).isLessThan(proposed.revenue());
    double perAuction =
        (proposed.safeRevenue() - new NaiveSale(held, List.of(), rules).revenue()) / held.length;
    double gain = perAuction / 1000 * drawn.size() / 0.5 / 0.1;
    assertThat(unit.at("/proposal/held_out/gain").asDouble()).isCloseTo(gain, within(1e-9));
    assertThat(summary.path("held_out")).isEqualTo(unit.at("/proposal/held_out"));
    assertThat(run.out()).contains(String.format(Locale.ROOT, "%+.2f (", gain));
  }

  /** One buyer bids about the same on everything, so nearly all the noise is in the count. */
  private static double[][] steady(int auctions, long seed) {
    Random random = new Random(seed);
    return Markets.draw(
        auctions,
        () -> new double[] {20 + random.nextInt(10) / 100.0, random.nextInt(200) / 100.0});
  }

  @Test
  void theIntervalHoldsTheWholeLogsGain() {
    Logs log = new Logs();
    List<double[][]> units =
        IntStream.range(0, 60)
            .mapToObj(i -> i % 2 == 0 ? steady(1500, i) : Markets.lognormal(1500, 2, i))
            .toList();
    IntStream.range(0, units.size()).forEach(i -> log.unit("" + i, i + "-", units.get(i)));
    int covered = 0;
    for (JsonNode unit : Cli.evaluate(log.write(), FIFTH).path("ad_units")) {
      double[][] bids = units.get(unit.path("ad_unit").asInt());
      NaiveSale.Rules rules = NaiveSale.Rules.plain(bids);
      double gain =
          (new NaiveSale(bids, Logs.lines(unit.at("/proposal/deals")), rules).safeRevenue()
                  - new NaiveSale(bids, List.of(), rules).revenue())
              / 1000;
      JsonNode interval = unit.at("/proposal/held_out/interval");
      covered += interval.get(0).asDouble() <= gain && gain <= interval.get(1).asDouble() ? 1 : 0;
    }
    assertThat(covered).isGreaterThanOrEqualTo(54);
  }

  @Test
  void theCountAloneGivesTheBinomialMargin() {
    JsonNode held =
        Cli.evaluate(new Logs().unit("u", steady(10_000, 1)).write(), FIFTH).path("held_out");
    assertThat(width(held) / 2 / held.path("gain").asDouble())
        .isCloseTo(1.96 * Math.sqrt(0.8 / 2000), withinPercentage(15));
  }

  @ParameterizedTest
  @CsvSource({"true, 4", "false, 2"})
  void slotsOfOnePageViewAreResampledTogether(boolean sharedIds, double timesOneUnit) {
    Logs log = new Logs();
    for (int slot = 0; slot < 4; slot++) {
      log.unit("slot" + slot, sharedIds ? "" : slot + "-", steady(3000, slot));
    }
    JsonNode summary = Cli.evaluate(log.write(), FIFTH);
    double mean =
        summary.findValues("proposal").stream()
            .filter(proposal -> proposal.has("held_out"))
            .mapToDouble(proposal -> width(proposal.path("held_out")))
            .average()
            .orElseThrow();
    assertThat(width(summary.path("held_out")) / mean)
        .isCloseTo(timesOneUnit, withinPercentage(15));
  }

  private static double width(JsonNode held) {
    return held.at("/interval/1").asDouble() - held.at("/interval/0").asDouble();
  }

  @Test
  void aSmallSampleGetsARemedyThatApplies() {
    Path log = new Logs().unit("u", Markets.lognormal(200, 3, 1)).write();
    assertThat(Cli.evaluate(log, FIFTH).path("warnings").toString())
        .contains(
            "The sample is too small to trust in: u. Deals fit its noise, so go by the held-out"
                + " figures. Raise sample.rate");
    assertThat(
            Cli.evaluate(log, "input.auction=first-price", "held-out.enabled=false")
                .path("warnings")
                .toString())
        .contains(
            "The whole log is in use, and is too small to trust in: u. Its results are noisy. Read"
                + " more days.")
        .doesNotContain("sample.rate", "Deals", "held-out");
  }
}
