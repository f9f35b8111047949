package dealsmith.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples are synthetic, and hold the same five auctions, whose highest bids sum to 30. */
class PresetsTest {
  private static JsonNode example(String preset, double scale, Object... settings) {
    JsonNode summary =
        Cli.evaluate(
            "docs/examples/" + preset, "input.preset=" + preset, "mechanisms=aag", settings);
    assertThat(summary.at("/input/auction").asText()).isEqualTo("first-price");
    assertThat(summary.at("/input/rejected")).isEmpty();
    assertThat(summary.at("/ad_units/0/auctions").asInt()).isEqualTo(5);
    assertThat(summary.at("/ad_units/0/advertisers")).hasSize(2);
    assertThat(summary.at("/ad_units/0/benchmark").asDouble()).isEqualTo(30);
    assertThat(summary.at("/ad_units/0/proposal/today").asDouble())
        .isCloseTo(0.03 * scale, within(1e-12));
    return summary;
  }

  @Test
  void adManager(@TempDir Path folder) {
    JsonNode summary = example("ad-manager", 1, "input.price-unit=cpm");
    assertThat(summary.at("/input/filtered/filter").asInt()).isEqualTo(2);
    assertThat(summary.at("/run/ignored_files").asInt()).isEqualTo(2);
    Cli.refusal("docs/examples/ad-manager", "input.preset=ad-manager").fails(2, "input.price-unit");
    Cli.write(
        folder.resolve("NetworkBackfillBidsJoinable_1_20260105_09"),
        "KeyPart,TimeUsec2,BidPrice\n");
    Cli.refusal(folder, "input.preset=ad-manager", "input.price-unit=cpm")
        .fails(3, "lists no buyer");
  }

  @Test
  void xandr() {
    assertThat(example("xandr", 100).at("/ad_units/0/ad_unit").asText()).isEqualTo("all");
  }

  @Test
  void prebidJs() {
    assertThat(example("prebid-js", 1).at("/input/filtered/filter").asInt()).isOne();
  }

  @Test
  void openRtb() {
    assertThat(example("openrtb", 1).at("/ad_units"))
        .extracting(unit -> unit.path("ad_unit").asText())
        .containsExactly("top", "side");
  }
}
