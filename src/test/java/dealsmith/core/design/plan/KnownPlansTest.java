package dealsmith.core.design.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.core.design.Designer;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.testing.Answers;
import dealsmith.testing.Cases;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answers come from a separate implementation, with a plain search. */
class KnownPlansTest {
  private static final List<String> BUYERS =
      IntStream.range(0, 12).mapToObj(Markets::buyer).toList();

  @ParameterizedTest
  @CsvSource({
    "retargeting, second-price",
    "common-value, second-price",
    "flat-bidders, second-price",
    "retargeting, first-price",
    "common-value, first-price",
    "flat-bidders, first-price"
  })
  void replayGivesTheStepsAndTheSearchEarnsAsMuch(String unit, String auction) {
    JsonNode known = Cli.json(Answers.CASES.resolve("markets.plan.json")).path(auction).path(unit);
    JsonNode proposal = known.at("/ad_units/0/proposal");
    double[][] bids = Cases.bids("markets", unit, BUYERS);
    Scenario today =
        Markets.scenario(
            Markets.of(bids),
            bids.length,
            known.has("shading")
                ? Bidders.firstPrice(byBuyer(known.path("shading")))
                : Bidders.SECOND_PRICE);
    List<Deal> deals =
        Logs.lines(proposal.path("deals")).stream()
            .map(deal -> new Deal(deal.buyer(), deal.price(), deal.share()))
            .toList();
    Scenario plan = today.with(new UnitPolicy(deals, floors(today, proposal.path("buyer_floors"))));
    Scenario now = today.with(UnitPolicy.of(floors(today, proposal.at("/floors/reserves"))));
    Turns turns = new Turns(Set.of(), known.path("offers").findValuesAsText("advertiser"), true);

    Steps replayed =
        today
            .market()
            .await(
                here ->
                    Evaluation.of(List.of(plan)).then(all -> Steps.of(List.of(now), all, turns)));

    assertThat(replayed.gains()).hasSize(known.path("steps").size());
    for (int step = 0; step < replayed.gains().size(); step++) {
      assertThat(replayed.gains().get(step) / 1000)
          .isCloseTo(known.path("steps").get(step).path("gain").asDouble(), within(1e-9));
    }

    Designer.Design found = Plans.design(List.of(today), Plans.terms());

    assertThat(found.steps().gains().get(0)).isGreaterThan(replayed.gains().get(0) - 1e-6);
    assertThat(found.evaluation().revenue() / 1000)
        .isGreaterThan(proposal.path("revenue").asDouble() - 1e-9);
  }

  private static Auction floors(Scenario today, JsonNode byBuyer) {
    return new Auction(
        today.policy().bidders(), Arrays.copyOf(byBuyer(byBuyer), BUYERS.size() + 1), true);
  }

  private static double[] byBuyer(JsonNode figures) {
    return BUYERS.stream().mapToDouble(buyer -> figures.path(buyer).asDouble()).toArray();
  }
}
