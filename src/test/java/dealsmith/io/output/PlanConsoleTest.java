package dealsmith.io.output;

import static dealsmith.io.output.ConsoleTest.screen;
import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.HandSummary;
import org.junit.jupiter.api.Test;

/**
 * A plan's first screen. The log has three days and earned 1,500, so a month has ten times its
 * money.
 */
class PlanConsoleTest {
  private final HandSummary plan = new HandSummary().plan();

  @Test
  void theStepsComeWithAMonthsMoney() {
    assertThat(screen(plan.withPayments()))
        .startsWith(
            "5 to 7 January 2026, 3 ad units. The auction earned USD 15,000 a month; the log"
                + " agrees.")
        .contains(
            "Step Adds a month Total 1 Load 3 floors (floors.csv) USD 1,500 +10.0% 2 Offer Birch"
                + " first look on home 430 +12.9% 3 Offer Acme first look on 2 ad units 2,670"
                + " +30.7% Stop after any step and you keep its total. On other auctions, as a"
                + " check, the last total is +29.4% (+26.8% to +32.2%).",
            "existing deals took 200,000 impressions a month, for USD 700;",
            "Acme already has a deal on home, at a CPM of 3.50.",
            "Acme 9,000 (1.80)",
            "rewards it for bidding low")
        .doesNotContain("lowers", "what-if", "surplus", "held-out", "shading");
  }

  @Test
  void withNoDatesMoneyIsForTheLog() {
    assertThat(
            screen(
                plan.with(
                    "/input/period", "{'from': '2025-12-31', 'to': '2026-01-01', 'days': 2}")))
        .startsWith(
            "31 December 2025 to 1 January 2026, 3 ad units. The auction earned USD 22,500 a"
                + " month");
    assertThat(screen(plan.with("/input/period", "{'days': 7.5}")))
        .startsWith("7.5 days, 3 ad units. The auction earned USD 6,000 a month");
    assertThat(screen(plan.with("/input/period", "null")))
        .contains(
            "USD 1,500 over this log", "Adds over this log", "USD 150.00 +10.0%", "set input.days")
        .doesNotContain("a month");
  }

  @Test
  void aStepThatEarnsLessSaysWhyItIsThere() {
    plan.with("/steps/1/gain", "120").with("/settings/terms/max-loss", "0.05");
    assertThat(screen(plan))
        .contains(
            "home -300 +8.0%",
            "Step 2 lowers the total to open the way for step 3, so take it only if you will go on"
                + " to that.",
            "If you stop after step 2, you earn USD 300 a month less than with no new offer. The"
                + " setting terms.max-loss allows that.");
    assertThat(screen(plan.with("/steps/1/gain", "500")))
        .contains("Step 3 lowers the total, and no later step makes up for it. Stop before it.");
  }

  @Test
  void stoppingIsPromisedOnlyWhereItHolds() {
    assertThat(screen(new HandSummary().plan().named("/settings/terms/signing", "together")))
        .contains("hold only if all 2 are signed")
        .doesNotContain("Stop after");
    assertThat(screen(new HandSummary().plan().named("/settings/terms/pricing", "buyer-share")))
        .contains("take every buyer to sign")
        .doesNotContain("Stop after");
    assertThat(screen(plan.named("/run/command", "replay").with("/offers/1/surplus", "21")))
        .contains(
            "1 Load 3 floors USD 1,500",
            "Declining pays better than signing for Birch, so do not count on step 2 or any after"
                + " it.")
        .doesNotContain("Stop after", "floors.csv");
  }

  @Test
  void signedOffersArePartOfTheFirstStep() {
    plan.named("/offers/1/status", "signed")
        .named("/offers/0/status", "sent")
        .with("/steps", "[{'gain': 193}, {'advertiser': 'Acme', 'gain': 460}]");
    assertThat(screen(plan))
        .contains(
            "1 Load 3 floors (floors.csv), beside 1 signed offer USD 1,930 +12.9% 2 Sign Acme on 2"
                + " ad units (offer sent) 2,670 +30.7%");
  }

  @Test
  void noOffersAndNoFloorsAreAnswers() {
    HandSummary noFloors =
        new HandSummary()
            .plan()
            .with("/ad_units/0/proposal/floors", "{'gain': 0}")
            .with("/steps/0/gain", "0");
    assertThat(screen(noFloors))
        .contains("Total 1 Offer Birch first look on home USD 1,930 +12.9%", "No new floor pays")
        .doesNotContain("bidding low");
    assertThat(screen(plan.with("/offers", "[]").with("/steps", "[{'gain': 150}]")))
        .contains(
            "USD 1,500 +10.0% On other auctions, as a check, the total is", "No offer was found");
    assertThat(screen(noFloors.with("/offers", "[]").with("/steps", "[{'gain': 0}]")))
        .contains("Change nothing. No floor and no offer was found")
        .doesNotContain("Step", "other auctions");
  }

  @Test
  void segmentsAreCountedApartFromTheirAdUnit() {
    plan.with("/input/ad_units", "1")
        .with("/ad_units/1/members", "null")
        .with("/ad_units/0/segment", "{'ad_unit': 'site', 'values': {'country': 'US'}}")
        .with("/ad_units/1/segment", "{'ad_unit': 'site', 'values': {}}");
    assertThat(screen(plan))
        .contains("2026, 1 ad unit in 2 segments.", "Offer Acme first look on 2 segments");
  }

  @Test
  void aFilterAndAnAssumedAuctionAreStated() {
    assertThat(
            screen(
                plan.named("/input/narrowed_to", "country = 'US'")
                    .with("/input/auction_assumed", "true")))
        .contains(
            "only for the traffic where country = 'US'.", "A second-price auction was assumed");
    assertThat(screen(new HandSummary().unmeasured().with("/input/auction_assumed", "true")))
        .contains(
            "A first-price auction was assumed: if winners pay the next bid, set input.auction ="
                + " second-price.");
  }

  @Test
  void aCounterOfferGetsItsVerdictFirst() {
    plan.named("/run/command", "replay")
        .with(
            "/negotiation",
            "{'changes': [], 'counters': [{'advertiser': 'Acme', 'gain_before': 500, 'gain_after':"
                + " 460, 'gain_if_declines': 193, 'accept': true}]}");
    // With a fee of 20%, 1.2701 net is 1.587625 gross. A lowest price is never rounded down.
    assertThat(screen(plan.with("/offers/0/lines/0/break_even_price", "1.2701")))
        .startsWith(
            "Accept the counter-offer of Acme. With it you gain USD 4,600 a month, against 5,000 on"
                + " your own terms and 1,930 if you walk away. The lowest CPM worth taking, if only"
                + " that price moves: 1.28 (1.59 with the fee) on home; any price on articles.");
    assertThat(screen(plan.with("/negotiation/counters/0/accept", "false").with("/steps", "null")))
        .startsWith(
            "Do not accept the counter-offer of Acme. With it you gain USD 460.00 over this log");
  }

  @Test
  void aNewDesignListsWhatItChangedAndDropped() {
    assertThat(screen(plan.with("/negotiation", "{'changes': [], 'counters': []}")))
        .contains("No deal differs from your sheet.");
    plan.with(
        "/negotiation/changes",
        """
        [{'advertiser': 'Acme', 'ad_unit': 'home', 'before': {'price': 2, 'min_share': 0.2}, 'after': {'price': 2.16, 'min_share': 0.3}},
         {'advertiser': 'Elm', 'ad_unit': 'home', 'before': {'price': 1, 'min_share': 0.1}, 'reason': 'Elm is over its budget.'}]
        """);
    assertThat(screen(plan))
        .containsSubsequence(
            "1 changed, 1 dropped.",
            "Elm home 1.00 / 10.0% dropped",
            "Acme home 2.00 / 20.0% 2.16 / 30.0%",
            "Elm is over its budget.");
  }

  @Test
  void atFirstPriceNothingIsPromisedBeforeAnExperiment() {
    HandSummary hand = new HandSummary().unmeasured();
    // 2% of 500 a day, for 9 days.
    assertThat(screen(hand))
        .containsSubsequence(
            "Run an experiment first.",
            "no gain is promised",
            "run on 15% of auctions",
            "(its arm) for 9 days 3 Run plan",
            "costs at most 2.0% of revenue, and probably 0.8%. That is at most USD 90 in all.")
        .doesNotContain("+", "what-if");
    assertThat(screen(hand.with("/experiment/next/days", "2")))
        .contains("2 days of traffic, but allow buyers a week", "at most USD 70 in all");
    assertThat(screen(hand.with("/experiment/next/days", "31")))
        .contains("Keep today's floors.", "not worth running", "31 days, which is over a month")
        .doesNotContain("Load the", "costs");
  }

  @Test
  void aLaterRunLeadsWithTheMeasuredGain() {
    HandSummary hand = new HandSummary().measured();
    assertThat(screen(hand))
        .startsWith(
            "Measured: the plan earned +2.1% (+1.2% to +3.0%) against today's floors; it promised"
                + " +2.5%. On all traffic that is USD 315 a month.")
        .contains(
            "Load 3 floors (experiment.csv)",
            "put these floors on 85% and keep today's on 10%",
            "probe 5.0% 61,000 -8.0% -10.0% to -6.0%")
        .doesNotContain("what-if");
    assertThat(screen(hand)).doesNotContain("too high");
    assertThat(screen(hand.with("/experiment/measured/promised", "0.031")))
        .contains("less than it promised, so the new plan's gains are likely too high");
    assertThat(screen(hand.with("/experiment/measured/nightly_interval", "[-0.001, 0.04]")))
        .contains("too early to rule out chance")
        .doesNotContain("USD 315");
    assertThat(
            screen(
                hand.with(
                    "/experiment/measured",
                    "{'lift': -0.03, 'interval': [-0.04, -0.02], 'nightly_interval': [-0.05,"
                        + " -0.01], 'gain': -45}")))
        .contains("-3.0% (-4.0% to -2.0%)", "It is losing USD 450 a month");
  }

  @Test
  void aFirstReadingSaysWhoAnswersFloors() {
    assertThat(screen(new HandSummary().measured().with("/experiment/measured", "null")))
        .contains(
            "meet a floor (60% of revenue): Acme.",
            "Ignoring floors (27% of revenue): Birch.", "Too few bids to tell: 1 buyer.");
  }

  @Test
  void aShortOrBrokenExperimentGivesNoConfidentFigure() {
    HandSummary hand =
        new HandSummary()
            .measured()
            .with("/steps", "[{'gain': 0}]")
            .with("/ad_units/0/proposal/floors", "null")
            .with("/offers", "[]")
            .with("/experiment/next", "null");
    hand.with(
        "/experiment/faults",
        "[{'kind': 'wrong-share', 'message': 'The arm probe has 4% of the auctions.'}]");
    assertThat(screen(hand))
        .startsWith(
            "The experiment is broken, so no gain can be read from it. The arm probe has 4% of the"
                + " auctions.")
        .contains("Mend the experiment")
        .doesNotContain("+2.1%", "-8.0%", "Acme");
    hand.with("/experiment/faults", "[]")
        .with("/experiment/measured", "null")
        .with("/experiment/waiting", "{'logs': 1.2, 'days': 4}");
    assertThat(screen(hand))
        .startsWith("There is too little data yet")
        .contains("running for 4 more days");
  }

  @Test
  void aShadingThatWasNotMeasuredIsAWhatIf() {
    HandSummary guessed =
        new HandSummary()
            .unmeasured()
            .with("/steps", "[{'gain': 150}]")
            .with("/ad_units/0/proposal/floors", "{'gain': 150, 'other_reserve': 0.4}")
            .named("/settings/input/bid-shading", "estimate")
            .with("/input/estimated_shading", "0.3");
    assertThat(screen(guessed))
        .contains(
            "estimated at 30%",
            "hold the experiment (experiment.csv), and not these floors. It takes 9 days.")
        .doesNotContain("no shading set");
    assertThat(
            screen(
                plan.firstPrice()
                    .with("/experiment", "null")
                    .with("/input/estimated_shading", "0.22")))
        .startsWith(
            "This is a what-if: how far buyers bid under their values was estimated at 22%, not"
                + " measured. Measure it before anything is signed");
  }
}
