package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.result.LoggedFloor;
import dealsmith.result.Segment;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentsTest {
  @TempDir Path folder;

  /** Auctions in which A bids 3 and B a given price. B's rows are in a file of their own. */
  private void add(
      String name,
      int auctions,
      String adUnit,
      String ofA,
      String ofB,
      double second,
      double floor) {
    for (String buyer : List.of("A", "B")) {
      StringBuilder text = new StringBuilder("auction_id,ad_unit,advertiser,bid,floor,label\n");
      for (int i = 0; i < auctions; i++) {
        boolean a = buyer.equals("A");
        text.append(
            "%s%d,%s,%s,%s,%s,%s\n"
                .formatted(name, i, adUnit, buyer, a ? 3 : second, floor, a ? ofA : ofB));
      }
      Cli.write(folder.resolve(name + buyer + ".csv"), text.toString());
    }
  }

  private static Map<String, List<Double>> sizes(LogProfile profile) {
    return profile.adUnits().stream()
        .collect(
            Collectors.toMap(UnitEstimate::name, unit -> List.of(unit.auctions(), unit.revenue())));
  }

  @Test
  void segmentsCountAsAdUnitsAndSmallOrBlankOnesStayInTheRest() {
    add("us", 600, "home", "US", "US", 2, 0.5);
    add("de", 500, "home", "DE", "", 1, 0.25);
    add("fr", 40, "home", "FR", "FR", 1, 0);
    add("no", 10, "home", "", "", 1, 0);
    add("side", 30, "side", "US", "US", 1, 0);
    add("twin", 20, "home [label=US]", "US", "US", 1, 0);
    try (LogProfile profile =
        Profiles.of(folder, "ad-units.split-by=label", "ad-units.min-segment=200")) {
      assertThat(sizes(profile))
          .isEqualTo(
              Map.of(
                  "home [label=US]'",
                  List.of(600.0, 1200.0),
                  "home [label=DE]",
                  List.of(500.0, 500.0),
                  "home [rest]",
                  List.of(50.0, 50.0),
                  "side",
                  List.of(30.0, 30.0),
                  "home [label=US]",
                  List.of(20.0, 20.0)));
      assertThat(profile.segment("home [label=DE]"))
          .isEqualTo(new Segment("home", Map.of("label", "DE")));
      assertThat(profile.segment("side")).isNull();
      assertThat(new LoggedResults(profile).floors())
          .contains(
              new LoggedFloor("home", null, 0.5, 0.5, Map.of("label", "US")),
              new LoggedFloor("home", null, 0.25, 0.25, Map.of("label", "DE")));
      assertThat(profile.sampler().top(profile.adUnits()).get("home [label=DE]"))
          .containsExactly("A", "B");
      assertThat(sizes(profile.keeping(List.of("home [label=FR]"), true)))
          .containsEntry("home [label=FR]", List.of(40.0, 40.0))
          .containsEntry("home [rest]", List.of(1110.0, 1710.0));
      assertThat(sizes(profile.keeping(List.of("home [label=FR]"), false)))
          .containsKey("home [label=DE]")
          .containsEntry("home [rest]", List.of(10.0, 10.0));
      assertThat(sizes(profile.keeping(List.of("home"), false)))
          .containsEntry("home", List.of(1150.0, 1750.0));
    }
  }

  @Test
  void aPackageIsSplitByAPartitionFolderAndANestedColumn() {
    for (String country : List.of("US", "DE")) {
      Duck.copy(
          "SELECT '"
              + country
              + "' || (i // 2) auction_id, 'a' || (i // 2 % 2) ad_unit, i % 2 advertiser, 1 + i % 2"
              + " bid, {'type': 'tv, big'} device FROM range(1200) t(i)",
          folder.resolve("country=" + country + "/log.parquet"),
          "FORMAT parquet");
    }
    JsonNode unit =
        Cli.evaluate(
                folder,
                "ad-units.split-by=country,device.type",
                "ad-units.packages.all=a*",
                "mechanisms=no-reserve")
            .at("/ad_units/0");
    assertThat(unit.get("ad_unit").asText()).isEqualTo("all [country=DE, device.type=\"tv, big\"]");
    assertThat(unit.get("segment").toString())
        .isEqualTo(
            "{\"ad_unit\":\"all\",\"values\":{\"country\":\"DE\",\"device.type\":\"tv, big\"}}");
    assertThat(unit.get("members").toString()).isEqualTo("[\"a0\",\"a1\"]");
    assertThat(unit.at("/proposal/today").asDouble()).isCloseTo(0.6, within(1e-9));
  }

  @Test
  void aColumnThatDescribesTheBidOrIsMissingIsRefused() {
    add("us", 600, "home", "x", "y", 2, 0);
    Cli.refusal(folder, "ad-units.split-by=label").fails(2, "the bids differ in those columns");
    Cli.refusal(folder, "ad-units.split-by=country")
        .fails(3, "no column country", "ad-units.split-by");
  }

  @Test
  void anArmStandsForAllTheTraffic() {
    add("c", 250, "home", "control", "", 2, 0.5);
    add("p", 750, "home", "probe", "probe", 1, 0.9);
    try (LogProfile profile = Profiles.of(folder, "input.columns.arm=label")) {
      assertThat(profile.tellsArms()).isTrue();
      assertThat(sizes(profile)).containsEntry("home", List.of(1000.0, 1250.0));
      LogProfile control = profile.ofArm("control", 0.25);
      assertThat(sizes(control)).containsEntry("home", List.of(1000.0, 2000.0));
      assertThat(new LoggedResults(control).floors())
          .containsExactly(new LoggedFloor("home", null, 0.5, 0.5));
      try (Sample sample = control.sampler().sample(control.adUnits())) {
        assertThat(sample.units().get(0).rate()).isEqualTo(0.25);
        assertThat(sample.units().get(0).roster().top()).containsExactly("A", "B");
      }
    }
  }
}
