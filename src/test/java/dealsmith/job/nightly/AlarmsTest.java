package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.cli.Main;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AlarmsTest {
  private final Nights nights = new Nights(Nights.QUICK, "input.upstream-rate=0.001");

  private void day(int day, double[][] bids) {
    new Logs().unit("u", bids).write(nights.log("2026-01-0" + day));
  }

  private static List<String> alarms(Cli run, int code) {
    assertThat(run.code()).as(run.err()).isEqualTo(code);
    return run.out().lines().filter(line -> line.contains(": alarm, ")).toList();
  }

  @Test
  void aBadNightExitsWith4OnlyForTheKindsAskedFor() {
    day(5, Nights.USUAL);
    day(6, Nights.USUAL);
    assertThat(alarms(nights.run("nightly.alarms=all"), 0)).isEmpty();
    // B has gone, and A's three are worth 1 each: a safe gain of 3 over an auction that earns 0.
    day(7, new double[][] {{1}, {1}, {1}, {1}, {1}});
    Cli bad = nights.run("nightly.alarms=all");
    assertThat(bad.out()).contains("1 done, 2 skipped");
    assertThat(alarms(bad, 4))
        .map(line -> line.replaceFirst(" Check that.*", ""))
        .containsExactly(
            "2026-01-07: alarm, shortfall: u gained +3.00 safely, against a promise of +10.20. This"
                + " is simulated.",
            "2026-01-07: alarm, lost-money: A, B paid more than the impressions were worth on u."
                + " This is simulated.",
            "2026-01-07: alarm, vanished: B no longer bid on u.",
            "2026-01-07: alarm, jump: The volume of bids jumped from 9 on 2026-01-06 to 5.",
            "2026-01-07: alarm, jump: The median bid jumped from 6 on 2026-01-06 to 1.");

    assertThat(alarms(nights.run("nightly.alarms=all"), 0)).isEmpty();
    assertThat(alarms(nights.run("--date", "2026-01-07"), 0)).isEmpty();
    Cli again =
        nights.run("--date", "2026-01-07", "nightly.alarms=shortfall", "nightly.min-delivery=0.3");
    assertThat(alarms(again, 4)).hasSize(1);
    assertThat(again.out()).contains("0 done, 1 skipped");
    assertThat(
            alarms(
                nights.run(
                    "--date",
                    "2026-01-07",
                    "nightly.alarms=shortfall",
                    "nightly.min-delivery=0.29"),
                0))
        .isEmpty();
  }

  @Test
  void aFailureDecidesTheExitCodeAndTheAlarmIsStillPrinted() {
    day(5, Nights.USUAL);
    day(6, new double[][] {{6, 4}});
    Cli.write(nights.log("2026-01-07"), "");
    assertThat(alarms(nights.run("nightly.alarms=jump"), 3))
        .singleElement()
        .asString()
        .contains("from 9 on 2026-01-05 to 2");
    nights.run("nightly.alarms=jumps").fails(2, "nightly.alarms", "jumps", "lost-money");
  }

  @Test
  void anOfferThatItsBuyerComesToRegretRaisesAnAlarm() {
    new Logs().unit("u", Markets.lognormal(400, 6, 1)).write(nights.log("2026-01-05"));
    Object[] offers = {"terms.pricing=walk-away", "nightly.alarms=lost-money"};
    nights.run(offers).succeeds();
    JsonNode offer = nights.summary("2026-01-05").at("/offers/0");
    assertThat(offer.path("status").asText()).isEqualTo("offered");
    // Only it still bids. The others must buy what is worth nothing to them, and regret signing.
    String buyer = offer.path("advertiser").asText();
    Cli.write(
        nights.log("2026-01-06"),
        "auction_id,ad_unit,advertiser,bid\n1,"
            + offer.at("/lines/0/ad_unit").asText()
            + ","
            + buyer
            + ",200\n");
    assertThat(alarms(nights.run(offers), 4))
        .anyMatch(
            line ->
                line.matches(
                    ".* kept -[\\d.]+ with its offer, and would have kept 0 without it\\..*"))
        .noneMatch(line -> line.contains(buyer + " kept "));
  }

  @Test
  void aBuyerThatDoesWorseThanByDecliningItsOfferLostMoney() {
    List<Offer> offers =
        List.of(
            offer("worse", "offered", 3),
            offer("even", "signed", 5 - 1e-4),
            offer("better", "signed", 6),
            offer("out", "declined", 3));
    Night night =
        new Night(
            "2026-01-06",
            List.of(),
            1,
            1,
            "pinned",
            List.of(),
            offers,
            null,
            null,
            null,
            null,
            null);
    assertThat(
            new Alarms(
                    SettingsLoader.defaults()
                        .withPairs(List.of("nightly.alarms=lost-money"))
                        .load()
                        .nightly(),
                    night,
                    Optional.empty())
                .raised())
        .containsExactly(
            "lost-money: worse kept +3.00 with its offer, and would have kept +5.00 without it."
                + " This is simulated.");
  }

  @Test
  void theAlarmsOfAKilledRunAreRaisedOnceByTheNext() {
    day(5, Nights.USUAL);
    day(6, new double[][] {{6, 4}});
    PrintWriter dying =
        new PrintWriter(new StringWriter()) {
          @Override
          public void print(String text) {
            if (text.startsWith("2026-01-06: done")) {
              throw new OutOfMemoryError();
            }
          }
        };
    Cli.spark();
    assertThat(
            Main.run(
                dying,
                new PrintWriter(new StringWriter()),
                Cli.words(nights.command("nightly.alarms=jump")).toArray(String[]::new)))
        .isEqualTo(1);
    Cli next = nights.run("nightly.alarms=jump");
    assertThat(next.out()).contains("0 done, 2 skipped");
    assertThat(alarms(next, 4)).singleElement().asString().contains("from 9 on 2026-01-05 to 2");
    assertThat(alarms(nights.run("nightly.alarms=jump"), 0)).isEmpty();
  }

  @Test
  void anAdUnitWithDealsThatVanishesRaisesAnAlarmThatTheIndexShows() {
    day(5, Nights.USUAL);
    new Logs().unit("other", Nights.USUAL).write(nights.log("2026-01-06"));
    String alarm = "vanished: A, B no longer bid on u, which has vanished from the log.";
    assertThat(alarms(nights.run("nightly.alarms=all"), 4))
        .containsExactly("2026-01-06: alarm, " + alarm);
    assertThat(nights.results.resolve("index.html"))
        .content()
        .contains("Alarms on 2026-01-06", alarm, "simulated");
  }

  @Test
  void aDealThatTheRestOfItsOfferCarriesRaisesNoAlarm() {
    // On u the buyer pays 10 for a value of 4, and on v it pays 10 for a value of 30.
    Deal deal = new Deal(1, "A", 0, 10, 1, 0, 1000, 1000, 1000, 10, 10, 4, true);
    Proposal onU =
        new Proposal(
            3,
            10,
            7,
            4,
            0,
            1000,
            0,
            List.of(deal),
            List.of(),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null);
    List<Night.Delivery> units =
        List.of(new Night.Delivery("u", 10, 7, onU, List.of("A"), List.of(), List.of()));
    Offer offer =
        new Offer(
            "A",
            "signed",
            20,
            14,
            5,
            5,
            0,
            List.of(
                new Offer.Line("u", 1, 10, 10, 1, 1000, 1000, 10, 4, null, null, null),
                new Offer.Line("v", 1, 10, 10, 1, 1000, 1000, 10, 30, null, null, null)),
            null,
            null);
    Settings.Schedule all =
        SettingsLoader.defaults().withPairs(List.of("nightly.alarms=all")).load().nightly();
    assertThat(
            new Alarms(
                    all,
                    new Night(
                        "2026-01-06",
                        List.of(),
                        1,
                        1,
                        "pinned",
                        units,
                        List.of(offer),
                        null,
                        null,
                        null,
                        null,
                        null),
                    Optional.empty())
                .raised())
        .isEmpty();
    assertThat(
            new Alarms(
                    all,
                    new Night(
                        "2026-01-06",
                        List.of(),
                        1,
                        1,
                        "pinned",
                        units,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null),
                    Optional.empty())
                .raised())
        .hasSize(2);
  }

  private static Offer offer(String buyer, String status, double surplus) {
    return new Offer(buyer, status, 10, surplus, 5, 5, 0, List.of(), null, null);
  }
}
