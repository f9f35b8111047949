package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import dealsmith.testing.HandSummary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.chrome.ChromeDriver;

/** Both floors files in the real Prebid.js, on a page that may not use the network. */
class PrebidIT {
  private static final String VERSION = "11.36.0";
  private static final Path HOME = Path.of("target/prebid-" + VERSION).toAbsolutePath();
  private static final String LIBRARY = "node_modules/prebid.js/dist/not-for-prod/prebid.js";

  /**
   * Runs 100 auctions, with the dice spread evenly, and counts the floors that a bidder is told.
   */
  private static final String AUCTIONS =
      """
      const [data, codes, finish] = arguments;
      const told = {};
      pbjs.que.push(async () => {
        pbjs.registerBidAdapter(() => ({
          getSpec: () => ({code: 'probe'}),
          callBids(request, addBid, done) {
            for (const bid of request.bids) {
              const floor = bid.getFloor?.({currency: 'USD', mediaType: '*', size: '*'})?.floor;
              const key = bid.adUnitCode + ' ' + (floor ?? 'none');
              told[key] = (told[key] ?? 0) + 1;
            }
            done.call(request);
          }
        }), 'probe');
        pbjs.setConfig({floors: {data: JSON.parse(data)}, userSync: {syncEnabled: false}});
        for (let i = 0; i < 100; i++) {
          Math.random = () => (i + 0.5) / 100;
          await pbjs.requestBids({
            adUnits: codes.map(code => ({code, mediaTypes: {banner: {sizes: [[300, 250]]}}, bids: [{bidder: 'probe'}]}))
          });
        }
        finish(told);
      });
      """;

  private static ChromeDriver browser;
  private static Path results;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    if (!Files.exists(HOME.resolve(LIBRARY))) {
      new Child(
              Map.of(),
              "npm",
              "install",
              "--prefix",
              HOME,
              "--ignore-scripts",
              "--no-audit",
              "--no-fund",
              "prebid.js@" + VERSION)
          .exits(0);
    }
    Cli.write(
        HOME.resolve("page.html"),
        """
        <!doctype html>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src file: 'unsafe-inline'">
        <script src="%s"></script>
        """
            .formatted(LIBRARY));
    results =
        new HandSummary()
            .firstPrice()
            .named("/ad_units/0/ad_unit", "Home|Top")
            .with("/input/logged_floors", "[{'ad_unit': 'other', 'lowest': 0.2, 'highest': 0.2}]")
            .publish(Cli.scratch());
    browser = Browser.start();
  }

  @AfterAll
  static void stop() {
    browser.quit();
  }

  private static Object floorsTold(Path file) throws IOException {
    browser.get(HOME.resolve("page.html").toUri().toString());
    return browser.executeAsyncScript(
        AUCTIONS, Files.readString(file), List.of("Home|Top", "article/end", "other"));
  }

  @Test
  void everyAuctionGetsTheOpenFloor() throws IOException {
    assertThat(floorsTold(results.resolve("prebid-floors.json")))
        .isEqualTo(Map.of("Home|Top 0.65", 100L, "article/end 0.35", 100L, "other 0.2", 100L));
  }

  @Test
  void theExperimentHoldsItsControlBack() throws IOException {
    assertThat(floorsTold(results.resolve("prebid-floors-experiment.json")))
        .isEqualTo(
            Map.of(
                "Home|Top 0.9",
                70L,
                "article/end 0.55",
                70L,
                "other 0.2",
                100L,
                "Home|Top none",
                30L,
                "article/end none",
                30L));
  }

  @Test
  void thePublishersOwnRulesAreOnlyRaised() throws IOException {
    Path merged =
        new HandSummary()
            .firstPrice()
            .named("/ad_units/0/ad_unit", "Home|Top")
            .named(
                "/input/current_floors",
                """
                {"schema": {"fields": ["mediaType", "size"]}, "values": {"banner|300x250": 0.6}, "default": 0.1}
                """)
            .publish(Cli.scratch());
    assertThat(floorsTold(merged.resolve("prebid-floors-experiment.json")))
        .isEqualTo(
            Map.of(
                "Home|Top 0.9",
                70L,
                "Home|Top 0.6",
                30L,
                "article/end 0.6",
                100L,
                "other 0.6",
                100L));
  }
}
