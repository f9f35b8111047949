package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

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
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--hide-scrollbars");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  @AfterAll
  static void stop() {
    browser.quit();
  }

  private static File onPath(String name) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, name))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " is not on the PATH"));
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
        Cli.json(page.resolveSibling("summary.json")).findValues("proposal").stream()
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
    save("report.pdf", browser.executeCdpCommand("Page.printToPDF", Map.of()));
    browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    resize(PAPER);
    long cutOff =
        number(
            "[...document.querySelectorAll('table, svg')].filter(e =>"
                + " e.getBoundingClientRect().right > innerWidth).length");
    browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
    assertThat(cutOff).isZero();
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
    assertThat(number("document.querySelectorAll('details').length")).isEqualTo(200);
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
