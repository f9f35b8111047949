package dealsmith.job.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.core.design.Terms;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.text.Json;
import dealsmith.job.settings.MonthlyBudgets;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Negotiation;
import dealsmith.result.Offer;
import dealsmith.result.Period;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NegotiationTest {
  private static final String SHEET =
      """
      advertiser,ad_unit,priority,price,min_share,status,turn,deal_id,offered_price,offered_min_share,payment
      A,u,1,6,0.5,offered,2,007,6,0.5,30
      B,u,2,2,0.5,sent,1,12.0,2,0.5,10
      C,v,1,4,0.5,declined,,,4,0.5,0
      """;

  private static DealsFile read(String text) {
    return new DealsSheet("s.csv", text).read();
  }

  @Test
  void aPlansSheetGivesItsTurnsIdsAndStatuses() {
    DealsFile file = read(SHEET);
    assertThat(file.plan()).isTrue();
    assertThat(file.proposal().turns()).containsExactly("B", "A");
    assertThat(file.proposal().unit("u").deals())
        .extracting(Policy.Entry::dealId)
        .containsExactly("007", "12");
    assertThat(file.proposal().status("B")).isEqualTo(Policy.Status.SENT);
    assertThat(read(SHEET.replace("sent,1", "sent,")).proposal().turns()).containsExactly("A", "B");
    assertThat(read(SHEET.replace("turn", "note")).plan()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sent,1 | sent,2 | row 3: turn is '2'. A has the same",
        "sent,1 | sent,first | row 3: turn is 'first'",
        "sent,1 | sent,0 | row 3: turn is '0'. Give a whole number from 1",
        "12.0 | 007 | row 3: deal_id is '007'. Row 2 has the same"
      })
  void aTurnOrAnIdThatCannotHoldIsRefused(String from, String to, String words) {
    assertThatThrownBy(() -> read(SHEET.replace(from, to)))
        .isInstanceOf(DealsmithException.class)
        .hasMessageContaining(words);
  }

  private static List<Negotiation.Change> changes(
      String sheet, Map<String, Double> budgets, Offer... offers) {
    return new Redesign(read(sheet), List.of(offers), new Terms.Buyers(0, budgets, Set.of()))
        .changes();
  }

  private static Offer offer(String buyer, String adUnit, double price) {
    return Json.MAPPER.convertValue(
        Map.of(
            "advertiser",
            buyer,
            "lines",
            List.of(Map.of("ad_unit", adUnit, "price", price, "min_share", 0.5))),
        Offer.class);
  }

  @Test
  void aNewDesignListsWhatChangedAndSaysWhyAnEditOrABuyerWent() {
    Offer kept = offer("B", "u", 2);
    assertThat(changes(SHEET, Map.of(), offer("A", "u", 6), kept)).isEmpty();
    assertThat(changes(SHEET, Map.of("A", 30.0), kept, offer("D", "v", 3)))
        .containsExactly(
            new Negotiation.Change("A", "u", new Negotiation.Terms(6, 0.5), null, null),
            new Negotiation.Change("D", "v", null, new Negotiation.Terms(3, 0.5), null));
    assertThat(changes(SHEET.replace("A,u,1,6", "A,u,1,5"), Map.of(), offer("A", "u", 6), kept))
        .singleElement()
        .extracting(Negotiation.Change::reason)
        .asString()
        .startsWith("Your edit to the deal of A on u was dropped");
    assertThat(changes(SHEET, Map.of("A", 20.0), kept))
        .extracting(Negotiation.Change::reason)
        .containsExactly(
            "A was dropped, because no offer was found within its budget of 20.00 for the log's"
                + " period. In the sheet it paid 30.00.");
  }

  @Test
  void aMonthlyBudgetIsSharedOutOverTheLogsDays() {
    Settings settings =
        SettingsLoader.defaults()
            .withPairs(
                List.of(
                    "terms.monthly-budgets.a.com=300",
                    "terms.monthly-budgets.B=300",
                    "terms.budgets.B=12"))
            .load();
    assertThat(MonthlyBudgets.terms(settings, new Period(null, null, 3)).buyers().budgets())
        .isEqualTo(Map.of("a.com", 30.0, "B", 12.0));
    assertThatThrownBy(() -> MonthlyBudgets.terms(settings, null))
        .hasMessageContainingAll("terms.monthly-budgets", "input.days");
  }

  /**
   * Today earns 4 + 1. A must take the first auction, and B alone then pays its floor of 3 in the
   * second. If A declines, it wins the first at 4, and B the second at 3.
   */
  @ParameterizedTest
  @CsvSource({"5, 3, true", "4, 2, true", "3.5, 1.5, false"})
  void aCounterOfferIsAcceptedUnlessWalkingAwayEarnsMore(
      String price, double gain, boolean accept) {
    Path log = new Logs().unit("u", new double[][] {{10, 4}, {1, 3}}).write();
    for (String sheet :
        List.of(
            "offered_price,offered_min_share\nA,u,1,%s,0.5,sent,007,8,0.5\n",
            "payment,impressions\nA,u,1,%s,0.5,sent,007,8.000,1000\n")) {
      Path out = Cli.scratch();
      Path deals =
          Cli.write(
              Cli.scratch().resolve("offers.csv"),
              "advertiser,ad_unit,priority,price,min_share,status,deal_id,"
                  + sheet.replace("%s", price));
      JsonNode summary =
          Cli.run(
                  "replay",
                  "--input",
                  log,
                  "--output",
                  out,
                  "--deals",
                  deals,
                  "input.upstream-rate=0.001")
              .summary(out);
      JsonNode counter = summary.at("/negotiation/counters/0");
      assertThat(counter.path("gain_before").asDouble()).isCloseTo(6, within(0.03));
      assertThat(counter.path("gain_after").asDouble()).isCloseTo(gain, within(1e-9));
      assertThat(counter.path("gain_if_declines").asDouble()).isCloseTo(2, within(1e-9));
      assertThat(counter.path("accept").asBoolean()).isEqualTo(accept);
      assertThat(summary.at("/offers/0/lines/0/break_even_price").asDouble())
          .isCloseTo(4, within(0.011));
      assertThat(summary.at("/offers/0/lines/0/deal_id").asText()).isEqualTo("007");
    }
  }
}
