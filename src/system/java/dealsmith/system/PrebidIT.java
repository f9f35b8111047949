package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import dealsmith.testing.HandPlans;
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

/**
 * The floors files and their page code in the real Prebid.js, on a page that may not use the
 * network.
 */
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

  /**
   * Runs the page code and loads a file. Three bidders then each bid 0.5 on home in 100 auctions.
   * Counts each one's arm, the floor that it was told, and whether its bid stood.
   */
  private static final String BIDDING =
      """
      const [code, data, segment, finish] = arguments;
      const seen = {};
      window.dealsmithSegment = segment;
      new Function(code)();
      pbjs.que.push(async () => {
        const bidders = ['Acme', 'Birch', 'Cedar'];
        const told = {};
        for (const bidder of bidders) {
          pbjs.registerBidAdapter(() => ({
            getSpec: () => ({code: bidder}),
            callBids(request, addBid, done) {
              const bid = request.bids[0];
              told[bidder] = [bid.floorData.modelVersion, bidder, bid.getFloor?.()?.floor ?? 'none'].join(' ');
              addBid('home', {
                bidder, bidderCode: bidder, requestId: bid.bidId, adUnitId: bid.adUnitId, auctionId: bid.auctionId,
                transactionId: bid.transactionId, adId: bid.bidId, cpm: 0.5, currency: 'USD', netRevenue: true, ttl: 60,
                mediaType: 'banner', width: 300, height: 250, ad: 'ad', creativeId: '1', meta: {}, getSize: () => '300x250'});
              done.call(request);
            }
          }), bidder);
        }
        pbjs.setConfig({floors: {data: JSON.parse(data)}, userSync: {syncEnabled: false}});
        for (let i = 0; i < 100; i++) {
          Math.random = () => (i + 0.5) / 100;
          const {bids} = await pbjs.requestBids({
            adUnits: [{code: 'home', mediaTypes: {banner: {sizes: [[300, 250]]}}, bids: bidders.map(bidder => ({bidder}))}]
          });
          for (const bidder of bidders) {
            const key = told[bidder] + (bids?.home?.bids.some(bid => bid.bidder === bidder) ? ' stood' : ' refused');
            seen[key] = (seen[key] ?? 0) + 1;
          }
        }
        finish(seen);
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

  @SuppressWarnings("unchecked")
  private static Map<String, Long> bidding(
      HandSummary plan, String file, Map<String, String> segment) throws IOException {
    Path folder = plan.publish(Cli.scratch()).resolve("prebid");
    browser.get(HOME.resolve("page.html").toUri().toString());
    return (Map<String, Long>)
        browser.executeAsyncScript(
            BIDDING,
            Files.readString(folder.resolve("prebid-page-code.js")),
            Files.readString(folder.resolve(file)),
            segment);
  }

  private static List<String> floorsIn(HandSummary plan, String country, String device)
      throws IOException {
    return bidding(plan, "prebid-floors.json", Map.of("country", country, "device", device))
        .keySet()
        .stream()
        .map(seen -> seen.replace("dealsmith-floors ", ""))
        .sorted()
        .toList();
  }

  @Test
  void eachBidderInEachSegmentGetsItsFloor() throws IOException {
    HandSummary plan = HandPlans.segments();
    assertThat(floorsIn(plan, "US", "mobile"))
        .containsExactly("Acme 1.5 refused", "Birch 0.25 stood", "Cedar 0.4 stood");
    assertThat(floorsIn(plan, "US", "tablet"))
        .containsExactly("Acme none stood", "Birch none stood", "Cedar 0.7 refused");
    assertThat(floorsIn(plan, "DE", "tablet"))
        .containsExactly("Acme 0.1 stood", "Birch 0.1 stood", "Cedar 0.1 stood");
  }

  @Test
  void floorsByBidderOnlyRaiseThePublishersOwn() throws IOException {
    HandSummary plan =
        HandPlans.segments()
            .named(
                "/input/current_floors",
                "{\"schema\": {\"fields\": [\"mediaType\", \"size\"]}, \"values\":"
                    + " {\"banner|300x250\": 0.3}}");
    assertThat(floorsIn(plan, "US", "mobile"))
        .containsExactly("Acme 1.5 refused", "Birch 0.3 stood", "Cedar 0.4 stood");
    assertThat(floorsIn(plan, "FR", "mobile"))
        .containsExactly("Acme 0.3 stood", "Birch 0.3 stood", "Cedar 0.7 refused");
  }

  @Test
  void eachArmOfAPlanGetsItsShareUnderItsName() throws IOException {
    assertThat(bidding(HandPlans.experiment(), "prebid-floors-experiment.json", Map.of()))
        .isEqualTo(
            Map.of(
                "control Acme 0.2 stood",
                10L,
                "control Birch 0.2 stood",
                10L,
                "control Cedar 0.2 stood",
                10L,
                "plan Acme 1.5 refused",
                85L,
                "plan Birch 0.4 stood",
                85L,
                "plan Cedar 0.4 stood",
                85L,
                "probe-1 Acme 2 refused",
                5L,
                "probe-1 Birch 2 refused",
                5L,
                "probe-1 Cedar 2 refused",
                5L));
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
