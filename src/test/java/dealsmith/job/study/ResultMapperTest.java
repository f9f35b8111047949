package dealsmith.job.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Mechanisms;
import dealsmith.core.design.Pricing;
import dealsmith.core.design.Proposer;
import dealsmith.core.design.Reserves;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.io.text.Json;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.testing.Answers;
import dealsmith.testing.Cases;
import dealsmith.testing.Cli;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From sums over a sample to the figures of a summary, with no Spark in between. */
class ResultMapperTest {
  @ParameterizedTest
  @ValueSource(strings = {"small", "markets"})
  void mechanismsGiveTheKnownAnswers(String log) {
    JsonNode expected = Cli.json(Answers.CASES.resolve(log + ".expected.json"));
    for (String unit : Answers.fields(expected)) {
      List<String> top = new ArrayList<>();
      expected.get(unit).path("advertisers").forEach(advertiser -> top.add(advertiser.asText()));
      Roster roster = Roster.of(top);
      Market market = Markets.halved(Cases.bids(log, unit, roster.top()));
      JsonNode answers = expected.get(unit).path("mechanisms");
      for (String id : Answers.fields(answers)) {
        Mechanism mechanism = Mechanism.named(id).orElseThrow();
        MechanismResult result =
            new ResultMapper(roster, 1)
                .mechanism(mechanism, Markets.design(market, mechanism), false, null, null);
        Answers.assertHolds(
            Json.MAPPER.valueToTree(result), answers.get(id), 1e-6, unit + "/" + id);
      }
    }
  }

  /** The sample holds a hundredth of the log, so a CPM of 1 on one auction is 0.1 in money. */
  private static final ResultMapper MAPPER = new ResultMapper(Roster.of(List.of("A", "B")), 0.01);

  private static final double[][] BIDS = {{10, 4, 0}, {8, 9, 0}, {1, 3, 0}, {0, 2, 0}, {6, 0, 0.5}};

  private static Market market() {
    return Market.inMemory(List.of(Markets.block(BIDS, 2)));
  }

  private static Proposal proposal(Evaluation.Unit unit, Proposer designer, boolean offers) {
    return MAPPER.proposal(
        unit,
        Markets.replay(market(), unit.scenario().policy()),
        new ResultMapper.Extras(offers, null, Markets.appraised(unit, designer), null));
  }

  private static Scenario today(Bidders bidders) {
    UnitPolicy today = UnitPolicy.of(Auction.today(2, bidders));
    return MAPPER.scenario(market(), Markets.replay(market(), today), today);
  }

  private static Proposal designed(Bidders bidders, double buyerShare) {
    Proposer designer = Markets.proposer(new Pricing(buyerShare, true, false, 0.0001), 1);
    return proposal(Markets.designed(today(bidders), designer), designer, false);
  }

  @Test
  void aProposalIsScaledToTheWholeLog() {
    // A takes 10, 8 and 6 at 6.4, and B takes 3 and 2 at 2. By declining, A would get nothing,
    // since B must take all. B would win 3 and 2 with no rival.
    Proposal proposal = designed(Bidders.SECOND_PRICE, 0.2);
    Answers.assertHolds(
        proposal,
        """
        {'today': 1.35, 'revenue': 2.32, 'gain': 0.97, 'safe_revenue': 2.32, 'auction_revenue': 0, 'impressions': 500, 'auctioned': 0,
         'revenue_without_minimums': 1.68, 'floors': {'revenue': 2.4, 'gain': 1.05, 'reserves': {'A': 6, 'B': 2}, 'other_reserve': 0, 'keeps_logged_floors': true},
         'floor_alone': {'floor': 6, 'revenue': 2, 'gain': 0.65},
         'deals': [{'priority': 1, 'advertiser': 'A', 'threshold': 6, 'price': 6.4, 'min_share': 0.6, 'opportunity_cost': 4.5,
                    'reach': 500, 'impressions': 300, 'min_impressions': 300, 'min_spend': 1.92, 'payment': 1.92, 'value': 2.4,
                    'buyer_lost_money': false},
                   {'priority': 2, 'reach': 200, 'opportunity_cost': 0, 'min_spend': 0.4, 'value': 0.5}],
         'advertisers': [{'advertiser': 'A', 'surplus_today': 1.15, 'surplus': 0.48, 'surplus_if_declines': 0},
                         {'advertiser': 'B', 'surplus_today': 0.5, 'surplus': 0.1, 'surplus_if_declines': 0.5}]}
        """);
    assertThat(proposal.openFloor()).isNull();
    // The deals are worth 29, and earn 13.5 when buyers keep 1 - 13.5 / 29.
    assertThat(proposal.breakEvenBuyerShare()).isCloseTo(1 - 13.5 / 29, within(1e-4));
    assertThat(proposal.gainByBuyerShare()).hasSize(11);
    Answers.assertHolds(
        proposal.gainByBuyerShare().subList(0, 2),
        "[{'buyer_share': 0, 'gain': 1.55}, {'buyer_share': 0.1, 'gain': 1.26}]");
  }

  @Test
  void withNoDealsItSaysWhereTheyWouldPay() {
    Answers.assertHolds(
        designed(Bidders.SECOND_PRICE, 0.9),
        "{'deals': [], 'gain': 0, 'break_even_buyer_share': 0.53}");
    Answers.assertHolds(
        designed(Bidders.firstPrice(0.1), 0.2),
        "{'deals': [], 'today': 3, 'break_even_shading': 0.23}");
    // One point away, it is the first that is tried.
    assertThat(designed(Bidders.SECOND_PRICE, 0.54).breakEvenBuyerShare()).isEqualTo(0.53);
    assertThat(designed(Bidders.firstPrice(0.22), 0.2).breakEvenShading()).isEqualTo(0.23);
    assertThat(designed(Bidders.firstPrice(0.1), 0.99).breakEvenShading()).isNull();
  }

  @Test
  void aBuyerThatOverpaysIsCappedAndFlagged() {
    // At a shading of 0.5 A's values are 20, 16, 2, 0 and 12. Held to 90% at 12, it pays 54 for 50.
    // B
    // is lifted to the floor of 3 on the half impression that is left.
    Bidders rule = Bidders.firstPrice(0.5);
    Auction today = Auction.today(2, rule);
    UnitPolicy signed = new UnitPolicy(List.of(new Deal(0, 12, 0.9)), today.atLeast(3));
    Scenario sold = today(rule).with(signed);
    Answers.assertHolds(
        proposal(
            sold.market().await(here -> Evaluation.of(sold)),
            Markets.proposer(new Pricing(0, true, false, 0.01), 1),
            true),
        """
        {'revenue': 5.55, 'safe_revenue': 5.15, 'auction_revenue': 0.15, 'auctioned': 50, 'open_floor': 3,
         'deals': [{'threshold': 0, 'impressions': 450, 'value': 5, 'opportunity_cost': 7.777777778, 'buyer_lost_money': true}],
         'advertisers': [{'surplus': -0.4, 'surplus_today': 1.6}, {'surplus': 0.05, 'surplus_today': 1.4}]}
        """);
  }

  @Test
  void aReserveCurveIsInSharesOfTheBenchmark() {
    // Among A and B the benchmark is 30. No reserve earns 4 + 8 + 1, and one of 6 earns 6 + 8 + 6.
    Market market = market();
    Reserves.Curve curve =
        market.await(here -> new Mechanisms(Markets.SEARCH).reserves(here).curve());
    MechanismResult result =
        MAPPER.mechanism(
            Mechanism.OPTIMAL_RESERVE,
            Markets.design(market, Mechanism.OPTIMAL_RESERVE),
            true,
            null,
            curve);
    Answers.assertHolds(
        result,
        "{'reserve': 6, 'revenue_share': 0.666666667, 'safe_revenue_share': 0.666666667,"
            + " 'welfare_share': 0.833333333}");
    assertThat(result.reserveCurve())
        .hasSize(41)
        .last()
        .extracting(MechanismResult.ReservePoint::reserve)
        .isEqualTo(10.0);
    for (MechanismResult.ReservePoint point : result.reserveCurve()) {
      double[][] top =
          Arrays.stream(BIDS).map(auction -> Arrays.copyOf(auction, 2)).toArray(double[][]::new);
      assertThat(point.revenueShare())
          .isCloseTo(
              new NaiveSale(top, List.of(), NaiveSale.Rules.of(top, false, 0, point.reserve()))
                      .revenue()
                  / 30,
              within(1e-9));
    }
  }
}
