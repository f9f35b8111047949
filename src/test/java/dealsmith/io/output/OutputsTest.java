package dealsmith.io.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputsTest {
  /** Names that would be markup, a formula, a broken row, a path or a terminal command. */
  static final List<String> NAMES =
      List.of("</script><img src=x>", "=1+1", "O'Brien, \"Ltd\"", "広告主", "../../up|\u001b[2J");

  private static final Path OUTPUT = Cli.scratch();
  private static Path log;
  private static Cli run;

  @BeforeAll
  static void evaluate() {
    StringBuilder csv = new StringBuilder("auction_id,ad_unit,advertiser,bid\n");
    for (int i = 0; i < 25; i++) {
      csv.append(
          "%d,\"%s\",\"%s\",%d%n"
              .formatted(
                  i,
                  NAMES.get(i % 5).replace("\"", "\"\""),
                  NAMES.get(i / 5).replace("\"", "\"\""),
                  1 + i));
    }
    log = Cli.write(Cli.scratch().resolve("log.csv"), csv.toString());
    run = Cli.run("evaluate", "--input", log, "--output", OUTPUT, "ad-units.top=0").succeeds();
  }

  @Test
  void namesStayText() throws IOException {
    assertThat(Files.readString(OUTPUT.resolve("report.html")))
        .contains("&lt;/script&gt;", "広告主")
        .doesNotContain("<script", "</script", "<img", "http:", "https:");
    assertThat(run.out() + run.err()).contains("広告主").doesNotContain("\u001b");
    assertThat(Files.readString(OUTPUT.resolve("deals.csv")))
        .startsWith("\uFEFFad_unit,")
        .endsWith("\r\n");
    assertThat(
            Duck.rows(
                    "SELECT DISTINCT advertiser FROM read_csv('"
                        + OUTPUT
                        + "/deals.csv', quote = '\"')")
                .stream()
                .map(row -> row.get(0)))
        .containsExactlyInAnyOrderElementsOf(
            NAMES.stream().map(name -> name.replace("=1", "'=1")).toList());
    assertThat(
            Cli.spark()
                .read()
                .parquet(OUTPUT + "/tables/deals.parquet")
                .select("ad_unit")
                .distinct()
                .collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrderElementsOf(NAMES);
    assertThat(OUTPUT.toFile().list())
        .containsExactlyInAnyOrder(
            ".dealsmith",
            "summary.json",
            "deals.csv",
            "report.html",
            "openrtb-deals.json",
            "xandr-deals.json",
            "ad-manager-deals.json",
            "prebid-floors.json",
            "tables");
  }

  @Test
  void exportsAgreeWithTheSummary() {
    JsonNode unit = Cli.json(OUTPUT.resolve("summary.json")).at("/ad_units/0");
    JsonNode deal = unit.at("/proposal/deals/0");
    JsonNode exported = Cli.json(OUTPUT.resolve("openrtb-deals.json")).at("/ad_units/0/deals/0");
    assertThat(exported.path("at").asInt()).isEqualTo(3);
    assertThat(exported.path("bidfloorcur").asText()).isEqualTo("USD");
    assertThat(exported.get("bidfloor")).isEqualTo(deal.path("price"));
    assertThat(exported.at("/wseat/0")).isEqualTo(deal.get("advertiser"));
    assertThat(exported.at("/ext/min_share")).isEqualTo(deal.get("min_share"));
    JsonNode model = Cli.json(OUTPUT.resolve("prebid-floors.json")).at("/modelGroups/0");
    assertThat(model.path("values").get(unit.path("ad_unit").asText()))
        .isEqualTo(unit.at("/mechanisms/optimal-reserve/reserve"));
    assertThat(NAMES).noneMatch(name -> name.contains(model.at("/schema/delimiter").asText()));
    assertThat(
            Duck.rows(
                "SELECT round(sum(today), 9), count(*) FROM '"
                    + OUTPUT
                    + "/tables/proposals.parquet'"))
        .containsExactly(List.of("0.0", "5"));
  }

  @Test
  void aRerunReplacesItsOwnFilesAndNoOthers(@TempDir Path output) {
    Cli.write(output.resolve("tables/mine.txt"), "mine");
    Cli.run("evaluate", "--input", log, "--output", output, Cli.PAPER).succeeds();
    assertThat(output.resolve("prebid-floors.json")).exists();
    Cli.run("evaluate", "--input", log, "--output", output, Cli.PAPER, "input.auction=first-price")
        .succeeds();
    assertThat(output.resolve("prebid-floors.json")).doesNotExist();
    assertThat(output.resolve("tables/mine.txt")).hasContent("mine");
    Path foreign = Cli.write(output.resolve("other/deals.csv"), "mine");
    Cli.run("evaluate", "--input", log, "--output", foreign.getParent())
        .fails(2, "deals.csv", "did not write");
    assertThat(foreign).hasContent("mine");
  }
}
