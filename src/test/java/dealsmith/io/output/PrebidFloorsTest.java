package dealsmith.io.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Json;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.HandSummary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hand-made summary has open floors of 0.65 and 0.35, and floors alone of 0.9 and 0.55. */
class PrebidFloorsTest {
  private static final String FLOORS = "prebid-floors.json";
  private static final String EXPERIMENT = "prebid-floors-experiment.json";
  private static final Path LOGS = Path.of("src/test/resources/field");

  private final HandSummary hand = new HandSummary().firstPrice();

  private JsonNode file(String name) {
    try {
      return Json.MAPPER.readTree(ResultFiles.of(hand.summary()).get(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String rules(String name, int group) {
    return file(name).at("/modelGroups/" + group + "/values").toString().replace("\"", "");
  }

  private void current(String json) {
    hand.named("/input/current_floors", json.replace('\'', '"'));
  }

  private List<String> warnings() {
    return new Report(hand.summary()).fileWarnings();
  }

  @Test
  void noLoggedFloorIsLoweredAndTheControlKeepsThemAll() {
    hand.with(
        "/input/logged_floors",
        """
        [{'ad_unit': 'home', 'lowest': 2, 'highest': 2}, {'ad_unit': 'article/top', 'lowest': 0.4, 'highest': 0.4},
         {'ad_unit': 'footer', 'lowest': 0.1, 'highest': 0.1}, {'ad_unit': 'bare'}]
        """);
    assertThat(rules(FLOORS, 0))
        .isEqualTo("{home:2.0,article/top:0.4,article/end:0.35,footer:0.1}");
    assertThat(rules(EXPERIMENT, 0))
        .isEqualTo("{home:2.0,article/top:0.55,article/end:0.55,footer:0.1}");
    assertThat(rules(EXPERIMENT, 1))
        .isEqualTo("{home:2.0,article/top:0.4,article/end:0.0,footer:0.1}");
    assertThat(file(EXPERIMENT).findValuesAsText("modelWeight")).containsExactly("70", "30");
    assertThat(file(EXPERIMENT).findValues("skipRate")).isEmpty();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void floorsThatVaryNeedThePublishersFile() {
    hand.with("/input/logged_floors", "[{'ad_unit': 'home', 'lowest': 0.2, 'highest': 3}]");
    assertThat(rules(FLOORS, 0)).startsWith("{home:3.0,");
    assertThat(ResultFiles.of(hand.summary())).doesNotContainKey(EXPERIMENT);
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("cannot replace", "home", "floors.current");

    current("{'schema': {'fields': ['mediaType']}, 'values': {'video': 1}, 'default': 0.2}");
    assertThat(warnings()).singleElement().asString().contains("does not hold them");

    current("{'schema': {'fields': ['mediaType']}, 'values': {'video': 3}, 'default': 0.2}");
    assertThat(warnings()).isEmpty();
    assertThat(file(FLOORS).at("/modelGroups/0/schema/fields"))
        .hasToString("[\"mediaType\",\"adUnitCode\"]");
    assertThat(rules(FLOORS, 0))
        .isEqualTo("{video|*:3.0,*|home:0.65,*|article/top:0.35,*|article/end:0.35}");
    assertThat(rules(EXPERIMENT, 1)).isEqualTo("{video|*:3.0}");
    assertThat(file(EXPERIMENT).findValuesAsText("default")).containsExactly("0.2", "0.2");
  }

  @Test
  void aDearRuleForOtherTrafficDoesNotStandForALoggedFloor() {
    hand.with("/input/logged_floors", "[{'ad_unit': 'home', 'lowest': 2, 'highest': 2}]");
    current("{'schema': {'fields': ['mediaType']}, 'values': {'video': 5}, 'default': 0.1}");
    assertThat(rules(FLOORS, 0)).startsWith("{video|*:5.0,*|home:2.0,");
    assertThat(rules(EXPERIMENT, 1)).isEqualTo("{video|*:5.0,*|home:2.0}");
  }

  @Test
  void theRestOfThePublishersFileStaysInItsOwnCurrency() {
    hand.with("/settings/input/currency-rates", "{'EUR': 1.25}");
    current(
        """
        {'floorMin': 0.05, 'data': {'currency': 'EUR', 'skipRate': 5, 'modelgroups': [
          {'modelweight': 4, 'modelVersion': 'a', 'schema': {'fields': ['adUnitCode']}, 'values': {'HOME': 0.1, 'x': null}},
          {'modelweight': 1, 'modelVersion': 'b', 'schema': {'fields': ['adUnitCode']}, 'values': {'*': 0.5}}]}}
        """);
    Answers.assertHolds(
        file(EXPERIMENT),
        """
        {'floorMin': 0.05, 'data': {'currency': 'EUR', 'skipRate': 5, 'floorsSchemaVersion': 2, 'modelGroups': [
          {'modelWeight': 56, 'modelVersion': 'dealsmith-experiment-a', 'values': {'HOME': 0.72}},
          {'modelWeight': 14, 'values': {'*': 0.5, 'home': 0.72}},
          {'modelWeight': 24, 'modelVersion': 'dealsmith-control-a', 'values': {'HOME': 0.1}},
          {'modelWeight': 6, 'values': {'*': 0.5}}]}}
        """);
    assertThat(file(EXPERIMENT).at("/data/modelGroups/0/values/x").isNull()).isTrue();
  }

  @Test
  void everyAuctionGetsTheHigherOfItsFloorAndOurs() {
    Random random = new Random(1);
    List<List<String>> names =
        List.of(List.of("home", "other", "*"), List.of("a", "b", "*"), List.of("c", "d", "*"));
    for (int trial = 0; trial < 100; trial++) {
      List<Integer> order = new ArrayList<>(List.of(0, 1, 2));
      Collections.shuffle(order, random);
      List<List<String>> auctions = new ArrayList<>();
      for (int i = 0; i < 27; i++) {
        int[] picks = {i % 3, i / 3 % 3, i / 9};
        auctions.add(order.stream().map(field -> names.get(field).get(picks[field])).toList());
      }
      ObjectNode own = Json.MAPPER.createObjectNode().put("default", random.nextInt(10) / 10.0);
      own.putObject("schema")
          .putPOJO(
              "fields", order.stream().map(List.of("adUnitCode", "size", "domain")::get).toList());
      ObjectNode values = own.putObject("values");
      auctions.stream()
          .filter(key -> random.nextInt(4) == 0)
          .forEach(key -> values.put(String.join("|", key), random.nextInt(15) / 10.0));
      current(own.toString());
      JsonNode merged = file(FLOORS).at("/modelGroups/0");
      for (List<String> auction : auctions) {
        assertThat(lookUp(merged, auction))
            .as(auction + " under " + own)
            .isEqualTo(Math.max(auction.contains("home") ? 0.65 : 0, lookUp(own, auction)));
      }
    }
  }

  /** Prebid's documented order for three fields, where _ stands for the auction's own value. */
  private static double lookUp(JsonNode model, List<String> auction) {
    for (String shape : List.of("___", "__*", "_*_", "*__", "_**", "*_*", "**_", "***")) {
      List<String> key = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        key.add(shape.charAt(i) == '_' ? auction.get(i).replace("*", "unnamed") : "*");
      }
      JsonNode floor = model.get("values").get(String.join("|", key));
      if (floor != null) {
        return floor.asDouble();
      }
    }
    return model.get("default").asDouble();
  }

  @Test
  void keysAreThoseThatPrebidLooksUp() {
    hand.with(
        "/input/logged_floors",
        "[{'ad_unit': 'home', 'keys': ['/7/a', '/7/b']}, {'ad_unit': 'Article/Top'}]");
    assertThat(rules(FLOORS, 0))
        .isEqualTo("{/7/a:0.65,/7/b:0.65,article/top:0.0,article/end:0.35}");
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("letter case", "article/top, Article/Top");
  }

  @Test
  void anAdServersIdsAndAMissingFeeAreNamed() {
    hand.named("/settings/input/preset", "ad-manager").named("/ad_units/0/ad_unit", "55");
    assertThat(warnings()).singleElement().asString().contains("match nothing in Prebid");
    hand.with("/settings/terms/fee", "0");
    assertThat(warnings()).last().asString().contains("terms.fee is 0");
    assertThat(file("ad-manager-deals.json").get("notes").toString()).contains("terms.fee is 0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"floors-for-no-ad-unit", "floors-for-other-ad-units", "floors-keyed-by-tagid"})
  void aLogsAdUnitsAllGetARule(String name) {
    JsonNode wanted = Cli.json(LOGS.resolve(name + "/case.json"));
    List<String> settings = new ArrayList<>(List.of("held-out.enabled=false", "mechanisms=[]"));
    wanted.path("settings").forEach(setting -> settings.add(setting.asText()));
    Path output = Cli.scratch();
    Cli.run("evaluate", "--input", LOGS.resolve(name + "/input"), "--output", output, settings)
        .succeeds();
    JsonNode values = Cli.json(output.resolve(FLOORS)).at("/modelGroups/0/values");
    assertThat(values).hasSameSizeAs(wanted.get("floor_keys"));
    wanted
        .get("floor_keys")
        .forEach(key -> assertThat(values.get(key.asText()).asDouble()).isPositive());
  }

  @Test
  void theSettingsReachTheFilesTheScreenAndTheWarnings() {
    Path own =
        Cli.write(
            Cli.scratch().resolve("own.json"),
            "{\"schema\": {\"fields\": [\"adUnitCode\"]}, \"values\": {\"z\": 7}}");
    Path log =
        Cli.write(
            Cli.scratch().resolve("log.csv"),
            "auction_id,ad_unit,advertiser,bid,country\n1,u,A,5,US\n2,u,A,1,DE\n");
    Path output = Cli.scratch();
    Cli run =
        Cli.run(
            "offer",
            "--input",
            log,
            "--output",
            output,
            "floors.current=" + own,
            "input.filter=country = 'US'");
    assertThat(run.summary(output).get("warnings").toString())
        .contains("designed only where country = 'US'");
    assertThat(run.out().replace('\n', ' ')).contains("designed only where country = 'US'");
    assertThat(Cli.json(output.resolve(FLOORS)).at("/modelGroups/0/values"))
        .hasToString("{\"z\":7.0,\"u\":5.0}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          {'values':; is not JSON at line 1
          []; no JSON object
          {'ad_units': []}; lacks schema.fields
          {'modelGroups': [{'default': 1}]}; modelWeight
          {'schema': {'fields': ['size']}, 'values': {'a|b': 1}}; 'a|b'
          {'schema': {'fields': ['size']}, 'values': {'a': '1,5'}}; "1,5"
          {'currency': 'EUR', 'default': 1}; input.currency-rates.EUR
          """)
  void aBadFileStopsTheRunBeforeTheLogIsRead(String json, String says) {
    Path own = Cli.write(Cli.scratch().resolve("own.json"), json.replace('\'', '"'));
    Cli.refusal("no-such-log", "floors.current=" + own, "input.currency=USD")
        .fails(2, "floors.current", says);
  }

  @Test
  void soDoesAMissingFile() {
    Cli.refusal("no-such-log", "floors.current=/no/such.json")
        .fails(2, "floors.current", "/no/such.json");
  }
}
