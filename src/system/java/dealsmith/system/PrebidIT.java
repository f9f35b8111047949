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
              const floor = bid.floorData?.skipped ? 'control' : bid.getFloor?.({currency: 'USD'})?.floor;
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
            .publish(Cli.scratch());
    browser = Browser.start();
  }

  @AfterAll
  static void stop() {
    browser.quit();
  }

  private static Object floorsTold(String file) throws IOException {
    browser.get(HOME.resolve("page.html").toUri().toString());
    return browser.executeAsyncScript(
        AUCTIONS,
        Files.readString(results.resolve(file)),
        List.of("Home|Top", "article/end", "other"));
  }

  @Test
  void everyAuctionGetsTheOpenFloor() throws IOException {
    assertThat(floorsTold("prebid-floors.json"))
        .isEqualTo(Map.of("Home|Top 0.65", 100L, "article/end 0.35", 100L, "other none", 100L));
  }

  @Test
  void theExperimentHoldsItsControlBack() throws IOException {
    assertThat(floorsTold("prebid-floors-experiment.json"))
        .isEqualTo(
            Map.of(
                "Home|Top 0.9",
                70L,
                "article/end 0.55",
                70L,
                "other none",
                70L,
                "Home|Top control",
                30L,
                "article/end control",
                30L,
                "other control",
                30L));
  }
}
