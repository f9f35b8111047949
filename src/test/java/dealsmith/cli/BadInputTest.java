package dealsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  private static final String HEADER = "auction_id,ad_unit,advertiser,bid\n";
  private static final Path SMALL = Answers.CASES.resolve("small.csv");

  @TempDir Path folder;

  private Path log(String text) {
    return Cli.write(folder.resolve("log.csv"), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sample.rat=1 | Did you mean sample.rate",
        "sample.rate=0 | sample.rate is 0",
        "sample.rate=1.5 | above 0 and at most 1",
        "sample.rate=lots | lots",
        "sample=1 | Unknown setting sample",
        "tiers=11 | from 1 to 10",
        "tiers=1.5 | whole number",
        "advertisers.top=201 | from 1 to 200",
        "mechanisms=[aag, best] | max-margin",
        "terms.buyer-share=1 | below 1",
        "input.bid-shading=0.2 | first-price",
        "input.preset=gam | ad-manager",
        "input.price-unit=usd | cpm-micros",
        "input.filter=bid > > 1 | input.filter",
        "input.filter=upper(advertiser) = 'A' | not understood",
        "input.currency-rates.EUR=0 | above 0",
        "nightly.time-zone=Mars | Mars",
        "nightly.folder=yyyy | nightly.folder",
        "input.encoding=klingon | klingon"
      })
  void aBadSettingIsNamed(String setting, String words) {
    Cli.refusal(SMALL, setting).fails(2, words);
  }

  @Test
  void badUsage() {
    Cli.run("evaluate", "--input", SMALL).fails(2, "--output");
    Cli.run("evalute").fails(2, "evalute");
    Cli.run("nightly", "--input", folder, "--output", "x", "--date", "yesterday")
        .fails(2, "yesterday");
    Cli.run("evaluate", "--input", folder, "--output", folder.resolve("out"))
        .fails(2, "lies in --input");
    Cli.refusal(Answers.CASES.resolve("markets.csv"), "mechanisms=exact")
        .fails(2, "Too large for the mechanism exact");
    assertThat(Cli.run("evaluate", "--help").succeeds().out()).contains("--set");
  }

  @Test
  void configFilesLayerAndNeverFallBackInSilence() throws IOException {
    Cli.write(folder.resolve("base.conf"), "dealsmith { advertisers.top = 1, tiers = 3 }");
    Path config =
        Cli.write(
            folder.resolve("my.conf"),
            "\uFEFFinclude \"base.conf\"\ndealsmith { ad-units.top = 2 }");
    JsonNode summary = Cli.evaluate(SMALL, Cli.PAPER, "--config", config, "ad-units.top=1");
    assertThat(summary.path("ad_units"))
        .singleElement()
        .satisfies(unit -> assertThat(unit.path("advertisers")).hasSize(1));
    Files.delete(folder.resolve("base.conf"));
    Cli.refusal(SMALL, "--config", config).fails(2, "base.conf");
    Cli.refusal(SMALL, "--config", Cli.write(config, "")).fails(2, "my.conf is empty");
    Cli.refusal(SMALL, "--config", Cli.write(config, "# old Mac\rdealsmith.tiers = 0"))
        .fails(2, "tiers is 0");
    Cli.refusal(SMALL, "--config", "absent.conf").fails(2, "absent.conf");
    Cli.refusal(SMALL, "--config", Cli.write(config, "sample.rate = 1"))
        .fails(2, "inside dealsmith");
    Cli.refusal(SMALL, "--config", Cli.write(config, "dealsmith { sample {")).fails(2, "my.conf");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file(\"terms.conf\")",
        "required(file(\"terms\"))",
        "file(\"HERE/terms.conf\")",
        "url(\"file://HERE/terms.conf\")",
        "required(\"terms.conf\")"
      })
  void everyFormOfIncludeIsHonouredOrRefused(String form) throws IOException {
    Path config =
        Cli.write(folder.resolve("my.conf"), "include " + form.replace("HERE", folder.toString()));
    Path terms = Cli.write(folder.resolve("terms.conf"), "include \"deeper.conf\"");
    Path deeper = Cli.write(folder.resolve("deeper.conf"), "dealsmith.tiers = 77");
    Cli.refusal(SMALL, "--config", config).fails(2, "tiers is 77");
    Files.delete(deeper);
    Cli.refusal(SMALL, "--config", config).fails(2, "deeper.conf");
    Files.delete(terms);
    Cli.refusal(SMALL, "--config", config).fails(2, "terms");
  }

  @Test
  void includesFromElsewhereAreHonouredOrRefused() {
    Path config = folder.resolve("my.conf");
    Cli.refusal(SMALL, "--config", Cli.write(config, "include classpath(\"presets/xandr.conf\")"))
        .fails(3, "small.csv");
    Cli.refusal(SMALL, "--config", Cli.write(config, "include classpath(\"absent.conf\")"))
        .fails(2, "absent.conf");
    Cli.write(config, "include file(\"conf/paper.conf\")");
    assertThat(Cli.evaluate(SMALL, "--config", config).at("/settings/mechanisms")).hasSize(5);
    Cli.write(folder.resolve("conf/paper.conf"), "dealsmith.tiers = 3");
    Cli.refusal(SMALL, "--config", config).fails(2, "could be", "whole path");
    Cli.refusal(SMALL, "input.currency-rates={ include \"rates.conf\" }").fails(2, "rates.conf");
  }

  @Test
  void everyExampleConfigLoads() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("conf"))) {
      assertThat(
              files.filter(
                  file -> file.toString().endsWith(".conf") && !file.toString().contains("spark")))
          .isNotEmpty()
          .allSatisfy(
              file -> {
                String text = Files.readString(file);
                assertThat(
                        SettingsLoader.defaults()
                            .withFile(file.toString(), name -> text)
                            .load()
                            .values())
                    .isNotEqualTo(SettingsLoader.defaults().load().values());
              });
    }
  }

  @Test
  void missingOrEmptyInput() {
    Cli.refusal(folder.resolve("nowhere")).fails(3, "nowhere");
    Cli.refusal(folder).fails(3, "empty");
    Cli.refusal(log(HEADER)).fails(3, "empty");
    Cli.refusal("table:no_such").fails(3, "no_such");
    Cli.refusal(log("auction_id,ad_unit,buyer,cpm\n1,u,A,2\n"))
        .fails(3, "log.csv", "buyer, cpm", "input.columns.bid", "input.columns.advertiser");
    Cli.refusal(log(HEADER + "1,u,A,2\n"), "input.columns.floor=flor").fails(3, "flor");
  }

  @Test
  void rejectedRowsAreCountedByReasonAndShown() {
    Path log =
        log(
            HEADER
                + "1,u,A,2\n"
                + "1,u,B,0\n"
                + "2,u,A,\"\"\n"
                + "3,u,A,NULL\n"
                + "4,u,A,NaN\n"
                + "5,u,A,Infinity\n"
                + "6,u,A,-1\n"
                + "7,u,A,1d\n"
                + ",u,A,1\n"
                + "8,,A,1\n"
                + "9,u,NULL,1\n"
                + "10,u,A,1,25\n");
    Cli.refusal(log)
        .fails(3, "10 of 12 rows", "input.max-rejected-share", "log.csv, row 3, missing_bid");
    assertThat(
            Cli.evaluate(log, Cli.PAPER, "input.max-rejected-share=1")
                .at("/input/rejected")
                .toString()
                .replace("\"", ""))
        .isEqualTo(
            "{infinite_bid:1,malformed_row:1,missing_ad_unit:1,missing_advertiser:1,missing_auction_id:1,missing_bid:2,negative_bid:1,unreadable_bid:2}");
    Cli inspected = Cli.run("inspect", "--input", log);
    assertThat(inspected.out())
        .contains(
            "delimited by ','",
            "input.columns.bid",
            "rejected: missing_bid",
            "row 3",
            "median bid",
            "Top ad units");
    inspected.fails(3, "input.max-rejected-share");
  }

  @Test
  void degenerateMarketsGiveSoundResults() throws IOException {
    Path output = folder.resolve("out");
    Path log =
        log(
            HEADER
                + "1,alone,A,2\n"
                + "2,alone,A,4\n"
                + "1,equal,A,3\n"
                + "1,equal,B,3\n"
                + "2,equal,A,3\n"
                + "2,equal,B,3\n"
                + "1,zeros,A,0\n"
                + "1,single,A,1\n");
    Cli run = Cli.run("evaluate", "--input", log, "--output", output);
    JsonNode summary = run.summary(output);
    assertThat(Answers.unit(summary, "alone").at("/mechanisms/aag/deals/0/price").asDouble())
        .isEqualTo(3);
    assertThat(Answers.unit(summary, "equal").at("/proposal/deals")).isEmpty();
    assertThat(run.err())
        .contains(
            "no bid above zero from a top advertiser in the sample: zeros", "too small to trust");
    assertThat(run.out() + summary + Files.readString(output.resolve("report.html")))
        .doesNotContain("NaN", "Infinity");
    assertThat(Cli.evaluate(log(HEADER + "1,zeros,A,0\n")).path("ad_units")).isEmpty();
  }

  @Test
  void limitsAreRefusedByName() {
    Cli.refusal(
            Duck.copy(
                "SELECT i auction_id, 'u' ad_unit, 'user' || i advertiser, 1 bid FROM range(150000)"
                    + " t(i)",
                folder.resolve("users.parquet"),
                "FORMAT parquet"))
        .fails(3, "100000 distinct advertisers", "user id");
    Cli.refusal(log(HEADER + "1,u,A,2\n" + "x".repeat(9_000_000)))
        .fails(3, "log.csv", "characters");
    Cli.refusal(
            Cli.write(
                folder.resolve("deep.json"), "{\"a\":" + "[".repeat(500) + "]".repeat(500) + "}\n"))
        .fails(3, "deep.json", "nested");
  }
}
