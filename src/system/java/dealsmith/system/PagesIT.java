package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import dealsmith.testing.HandSummary;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** The pages in headless Chromium. Screenshots and prints go to target/screenshots. */
class PagesIT {
  private static final Path SHOTS = Path.of("target/screenshots");
  private static final int LAPTOP = 1280;
  private static final int PHONE = 375;
  private static final int PAPER = 700;
  private static ChromeDriver browser;

  @BeforeAll
  static void start() throws IOException {
    Files.createDirectories(SHOTS);
    browser = Browser.start();
  }

  @AfterAll
  static void stop() {
    browser.quit();
  }

  private static void resize(int width) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 1000, "deviceScaleFactor", 1, "mobile", false));
  }

  private static long number(String expression) {
    return ((Number) browser.executeScript("return " + expression)).longValue();
  }

  /** Opens a page, checks that it stands alone and fits each screen, and returns its text. */
  private static String open(Path page, String name) throws IOException {
    browser.get(page.toUri().toString());
    assertThat(
            number(
                "performance.getEntriesByType('resource').length +"
                    + " document.querySelectorAll('script, img, iframe').length"))
        .isZero();
    for (int width : new int[] {PHONE, LAPTOP}) {
      resize(width);
      assertThat(number("document.documentElement.scrollWidth"))
          .as(name + " at " + width)
          .isLessThanOrEqualTo(width);
      assertThat(
              number(
                  "[...document.querySelectorAll('.track i:not(.point)')].filter(e =>"
                      + " e.getBoundingClientRect().right >"
                      + " e.parentNode.getBoundingClientRect().right + 3).length"))
          .as("bars outside their tracks")
          .isZero();
      Map<String, Object> clip =
          Map.of(
              "x",
              0,
              "y",
              0,
              "width",
              width,
              "height",
              Math.min(6000, number("document.documentElement.scrollHeight")),
              "scale",
              1);
      save(
          name + "-" + width + ".png",
          browser.executeCdpCommand(
              "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip)));
    }
    String text = browser.findElement(By.tagName("body")).getText();
    assertThat(text).doesNotContain("NaN", "Infinity", "null", "{{");
    return text;
  }

  private static void save(String name, Map<String, Object> reply) throws IOException {
    Files.write(SHOTS.resolve(name), Base64.getDecoder().decode((String) reply.get("data")));
  }

  private static Path report(Object log, Object... settings) {
    Path output = Cli.scratch();
    Cli.run("evaluate", "--input", log, "--output", output, settings).succeeds();
    return output.resolve("report.html");
  }

  @Test
  void theReportLeadsWithTheRecommendationAndPrintsWhole() throws IOException {
    Path page = report("sample-data");
    double gain =
        Cli.json(page.resolveSibling("summary.json"))
            .path("ad_units")
            .findValues("proposal")
            .stream()
            .mapToDouble(proposal -> proposal.path("gain").asDouble())
            .sum();
    assertThat(open(page, "report"))
        .containsSubsequence(
            "Offer ",
            String.format(Locale.ROOT, "USD %.2f more", gain),
            "Deal sheet",
            "Revenue against the reserve",
            "Gain against the buyer share",
            "Assumptions");
    assertThat(browser.findElements(By.cssSelector("svg polyline"))).hasSize(8);
    print("report");
  }

  /** Prints the open page, checks that nothing is cut off, and returns the number of sheets. */
  private static long print(String name) throws IOException {
    Map<String, Object> pdf = browser.executeCdpCommand("Page.printToPDF", Map.of());
    save(name + ".pdf", pdf);
    browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    resize(PAPER);
    long cutOff =
        number(
            "[...document.querySelectorAll('table, svg')].filter(e =>"
                + " e.getBoundingClientRect().right > innerWidth).length");
    browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
    assertThat(cutOff).isZero();
    String objects = Files.readString(SHOTS.resolve(name + ".pdf"), StandardCharsets.ISO_8859_1);
    return Pattern.compile("/Type /Page\\b").matcher(objects).results().count();
  }

  @Test
  void offersAreShownByBuyerAndATermSheetTakesOnePage() throws IOException {
    Path output =
        new HandSummary().firstPrice().named("/offers/0/advertiser", "acme").publish(Cli.scratch());
    assertThat(open(output.resolve("report.html"), "offers"))
        .containsSubsequence(
            "With the offers",
            "If acme declines",
            "Gain against the shading",
            "room to negotiate",
            "The open floors",
            "How to find out");
    assertThat(browser.findElements(By.cssSelector(".track .room"))).hasSize(3);
    print("offers");
    assertThat(open(output.resolve("term-sheets/acme.html"), "term-sheet"))
        .contains("Inventory and prices");
    assertThat(print("term-sheet")).isOne();
  }

  @Test
  void floorsThatBeatTheOffersComeFirstWhateverTheNames() throws IOException {
    String name = "<img src=x>" + "x".repeat(300);
    Path output =
        new HandSummary()
            .night()
            .named("/offers/0/advertiser", name)
            .named("/offers/0/lines/0/ad_unit", name)
            .with("/ad_units/0/proposal/floors/gain", "570")
            .publish(Cli.scratch());
    assertThat(open(output.resolve("report.html"), "floors-first"))
        .containsSubsequence(
            "Try floors per buyer first",
            "Delivery against each minimum",
            name,
            "Floors per buyer");
    print("floors-first");
  }

  @Test
  void aPlanOpensWithItsStepsAndSetsOfferedPricesBesidePresentOnes() throws IOException {
    Path page =
        new HandSummary().plan().withPayments().publish(Cli.scratch()).resolve("report.html");
    assertThat(open(page, "plan").replaceAll("\\s+", " "))
        .containsSubsequence(
            "Load 3 floors, then make 2 offers",
            "USD 15,000 a month; the log agrees",
            "+1,500 +10.0%",
            "+430 +12.9%",
            "+2,670 +30.7%",
            "The floors to load now",
            "Acme 1.50 Birch 0.95 0.40",
            "What to offer whom",
            "1.20 now 0.80",
            "2.16 now 1.50",
            "already has a deal here, at 3.50",
            "1.68 now 3.00",
            "What buyers spend now",
            "9,000 1.80",
            "your own campaigns",
            "room to negotiate",
            "Assumptions");
    // The three steps add 150, 43 and 267 of 460.
    assertThat(
            browser.findElements(By.cssSelector(".steps .won")).stream()
                .map(bar -> bar.getDomAttribute("style")))
        .containsExactly(
            "left:0.00%;width:32.61%", "left:32.61%;width:9.35%", "left:41.96%;width:58.04%");
    print("plan");
  }

  @Test
  void anExperimentShowsEachArmAndWhoAnswersFloors() throws IOException {
    assertThat(
            open(
                new HandSummary().unmeasured().publish(Cli.scratch()).resolve("report.html"),
                "unmeasured"))
        .containsSubsequence(
            "Run an experiment first", "no gain is promised", "9 days", "at most 2.0%")
        .doesNotContain("The floors to load now");
    assertThat(
            open(
                    new HandSummary().measured().publish(Cli.scratch()).resolve("report.html"),
                    "measured")
                .replaceAll("\\s+", " "))
        .containsSubsequence(
            "Measured: the plan earned +2.1%",
            "Load 3 floors",
            "-8.0% -10.0% to -6.0%",
            "Acme raises its bids",
            "31% 28% to 34%",
            "Birch ignores floors",
            "Cedar too few bids");
    print("measured");
  }

  @Test
  void keepingTheAuctionIsAnAnswer() throws IOException {
    assertThat(
            open(
                report("sample-data", "input.auction=first-price", "ad-units.top=2"),
                "first-price"))
        .containsSubsequence("Keep the auction", "shaded by");
  }

  @Test
  void twoHundredAdUnitsStartFoldedAndOpenFromTheOverview() throws IOException {
    Path log = Cli.scratch();
    Cli.run("generate", "--output", log, "--auctions", 40_000, "generate.ad-units=200").succeeds();
    open(report(log, "ad-units.top=0", "advertisers.top=4", "held-out.enabled=false"), "many");
    assertThat(number("document.querySelectorAll('details.unit').length")).isEqualTo(200);
    assertThat(number("document.querySelectorAll('details[open]').length")).isZero();
    browser.findElement(By.cssSelector("a[href='#unit-150']")).click();
    assertThat(browser.findElement(By.cssSelector("details[open]")).getText())
        .contains("Revenue against the reserve");
  }

  @Test
  void namesStayText() throws IOException {
    List<String> names =
        List.of("</script><img src=x>", "=1+1", "O'Brien, \"Ltd\"", "広告主", "x".repeat(300));
    StringBuilder csv = new StringBuilder("auction_id,ad_unit,advertiser,bid\n");
    for (String name : names) {
      csv.append("1,\"%1$s\",\"%1$s\",2\n".formatted(name.replace("\"", "\"\"")));
    }
    assertThat(
            open(
                report(
                    Cli.write(Cli.scratch().resolve("log.csv"), csv.toString()), "ad-units.top=0"),
                "names"))
        .contains(names);
  }

  @Test
  void theIndexLinksToEachDay() throws IOException {
    Path results = Cli.scratch();
    Cli.run("nightly", "--input", "sample-data", "--output", results, "ad-units.top=2").succeeds();
    assertThat(open(results.resolve("index.html"), "index")).contains("Promised against delivered");
    browser.findElement(By.linkText("2026-01-06")).click();
    assertThat(open(Path.of(URI.create(browser.getCurrentUrl())), "night"))
        .contains("the proposal of 2026-01-05");
  }
}
