package dealsmith.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.io.output.page.TermSheet;
import dealsmith.testing.Cli;
import dealsmith.testing.HandPlans;
import dealsmith.testing.HandSummary;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Acme's sheet. The exchange keeps 20%, so the buyer pays a quarter more than we are paid. */
class TermSheetTest {
  private static String page(HandSummary hand) {
    return new String(TermSheet.of(hand.summary()).values().iterator().next(), UTF_8);
  }

  private static String text(HandSummary hand) {
    return page(hand).replaceAll("(?s)<style>.*</style>|<[^>]*>", " ").replaceAll("\\s+", " ");
  }

  private static HandSummary withPurchases() {
    return HandPlans.plan()
        .with(
            "/ad_units/0/observed",
            """
            {'by_advertiser': {'Acme': {'revenue': 320, 'impressions': 200000, 'cpm': 1.6},
                               'Birch': {'revenue': 7, 'impressions': 7000, 'cpm': 1}},
             'deals': [{'advertiser': 'Acme', 'id': 'old-1', 'committed': true, 'price': 4, 'impressions': 1000, 'revenue': 4},
                       {'advertiser': 'Birch', 'id': 'old-2', 'committed': true, 'price': 5, 'impressions': 1000, 'revenue': 5}]}
            """);
  }

  @Test
  void figuresAreGrossAndForAMonthOfALogOfTenDays() {
    assertThat(text(withPurchases().named("/offers/0/lines/0/deal_id", "PD-7")))
        .contains(
            "about 1,275,000 impressions for USD&nbsp;3,218 a month",
            "home Deal id PD-7 2.70 30.0% 900,000 900,000 2,430",
            "article/top, article/end Deal id ds-",
            "home In the auction 2.00 600,000 1,200",
            "present deal old-1 5.00 3,000 15.00",
            "measured each calendar month",
            "leave the open auction");
  }

  @Test
  void whatIsNotKnownIsNotClaimed() {
    assertThat(text(new HandSummary()))
        .contains("2.70 30.0% 300,000 300,000 810.00", "the period that we studied")
        .doesNotContain("a month", "What you buy");
  }

  @Test
  void theSettingsFillInTheContract() {
    HandSummary hand =
        HandPlans.plan()
            .with(
                "/settings/term-sheet",
                """
                {'publisher': 'News <Ltd>', 'start': '2026-02-01', 'end': '2026-04-30',
                 'remedy': 'You pay for the shortfall.', 'notice': 'Either side gives 14 days.'}
                """);
    assertThat(text(hand))
        .contains(
            "Publisher News &lt;Ltd&gt; Buyer Acme First day 2026-02-01 Last day 2026-04-30",
            "If you miss the minimum. You pay for the shortfall.",
            "Notice. Either side gives 14 days.");
  }

  @Test
  void nothingOfOursOrARivalsIsGivenAway() {
    String page = page(withPurchases());
    assertThat(text(withPurchases()).toLowerCase(Locale.ROOT))
        .doesNotContain(
            "birch",
            "cedar",
            "old-2",
            "walk",
            "break-even",
            "gain",
            "worth",
            "fee",
            "floor",
            "priority");
    HandSummary other =
        withPurchases()
            .named("/offers/1/status", "declined")
            .with("/ad_units/0/proposal", "null")
            .with("/settings/terms/margin", "0.7");
    for (String ours :
        "surplus surplus_if_declines surplus_today gain_if_declines turn lines/0/value lines/0/priority lines/0/price lines/0/walk_away_price lines/0/break_even_price"
            .split(" ", -1)) {
      other.with("/offers/0/" + ours, "7");
    }
    assertThat(page(other)).isEqualTo(page);
  }

  @Test
  void aGuessedShadingMakesADraft() {
    assertThat(text(new HandSummary().firstPrice()))
        .contains("not for signature")
        .doesNotContain("signature and date", "shading");
    assertThat(text(HandPlans.experiment().with("/input/what_if", "true")))
        .contains("not for signature");
    assertThat(text(HandPlans.experiment()))
        .contains("signature and date")
        .doesNotContainIgnoringCase("draft");
  }

  @Test
  void aBadDateStopsTheRunBeforeTheLogIsRead() {
    Cli.refusal("no-such-log", "term-sheet.start=2026-02-30")
        .fails(2, "term-sheet.start", "2026-02-30");
    Cli.refusal("no-such-log", "term-sheet.start=2026-02-02", "term-sheet.end=2026-02-01")
        .fails(2, "term-sheet.end", "on or after");
  }
}
