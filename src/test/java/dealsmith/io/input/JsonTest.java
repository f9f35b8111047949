package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  /** Each holds text that looks like the end of a record. */
  private static final List<String> RECORDS =
      Duck.rows(Sources.BIDS).stream()
          .map(
              row ->
                  "{\"auction_id\":%s,\"ad_unit\":\"%s\",\"note\":\"}]\\\"\\\\\",\"advertiser\":\"%s\",\"bid\":%s}"
                      .formatted(row.toArray()))
          .toList();

  private static final String[] PAIRED = {
    "input.columns.bid=prices.cpm", "input.columns.advertiser=buyers.name"
  };

  @TempDir Path folder;

  private static String joined(int from, int to, String between) {
    return String.join(between, RECORDS.subList(from, to));
  }

  private Path log(String text) {
    return Cli.write(folder.resolve("log.json"), text.replace('\'', '"'));
  }

  static Stream<Arguments> sequences() {
    return Stream.of(
        Arguments.of("nothing between", joined(0, 120, "")),
        Arguments.of("commas and returns", joined(0, 120, ",\r\n")),
        Arguments.of("arrays", "[" + joined(0, 50, ",") + "][][[" + joined(50, 120, ",") + "]]"),
        Arguments.of(
            "records, then arrays",
            joined(0, 9, "\n") + "\n[" + joined(9, 99, ", ") + "]\n" + joined(99, 120, " ")),
        Arguments.of("indented", joined(0, 120, "\n").replace("{", "{\n  ")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sequences")
  void anySequenceOfRecordsAndArraysWholeOrInPieces(String name, String text) {
    Sources.assertClean(log(text));
    Sources.assertClean(log(text), "input.split-size=700");
  }

  @Test
  void aLineMayBeOfAnyLength() {
    String padding = "{\"pad\":\"" + "x".repeat(100_000) + "\",";
    Sources.assertClean(log(joined(0, 120, "").replace("{", padding)));
  }

  @Test
  void aLaterRecordMayRunOverSeveralLines() {
    Path file = log(joined(0, 9, "\n") + "\n" + joined(9, 120, "\n").replace("{", "{\n  "));
    Sources.assertClean(file);
    Cli.refusal(file, "input.split-size=5000").fails(3, "several lines", "input.split-size");
  }

  @Test
  void aBrokenRecordCostsOneRowOrStopsTheFile() {
    Path file =
        log(
            joined(0, 60, "\n")
                + "\n{'bid':\n{'ad_unit':'ca\n[INFO] {'bid':1}\n"
                + joined(60, 120, "\n"));
    assertThat(Sources.assertClean(file, "input.max-rejected-share=1").at("/input/rejected"))
        .hasToString("{\"malformed_row\":3}");
    Cli.refusal(log(joined(0, 60, "") + "{'bid':" + joined(60, 120, "") + "\n"))
        .fails(3, "log.json", "broken JSON record");
    Cli.refusal(log(joined(0, 60, "\n") + "\n{'bid':1\n  " + joined(60, 120, "\n")))
        .fails(3, "log.json", "broken JSON record");
    Cli.refusal(log("// export\n" + joined(0, 120, "\n"))).fails(3, "before its first record");
    Cli.refusal(log("[" + joined(0, 120, ","))).fails(3, "log.json", "cut short");
    Cli.refusal(log(joined(0, 120, "") + "{'bid':")).fails(3, "log.json", "cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"buyers.name", "names"})
  void arraysSideBySideArePairedByPosition(String advertiser) {
    Sources.assertClean(
        Duck.copy(
            "SELECT auction_id, [{'tag': 'café'}] AS slots, list({'name': advertiser} ORDER BY bid)"
                + " AS buyers, list(advertiser ORDER BY bid) AS names, list({'cpm': bid} ORDER BY"
                + " bid) AS prices FROM ("
                + Sources.BIDS
                + ") GROUP BY auction_id",
            folder.resolve("log.json"),
            "FORMAT json"),
        "input.columns.bid=prices.cpm",
        "input.columns.ad-unit=slots.tag",
        "input.columns.advertiser=" + advertiser);
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "A,B,C"})
  void anArrayOfAnotherLengthIsRefused(String names) {
    String record = "{'auction_id':%d,'ad_unit':'u','prices':[{'cpm':1},{'cpm':2}],'buyers':[%s]}";
    String buyers =
        Stream.of(names.split(","))
            .map(name -> "{'name':'" + name + "'}")
            .collect(Collectors.joining(","));
    Cli.refusal(
            log(record.formatted(1, buyers) + record.formatted(2, "{'name':'A'},{'name':'B'}")),
            (Object) PAIRED)
        .fails(3, "log.json", "buyers.name", "array");
  }

  @Test
  void withinOneBidOnlyBareValuesGiveTheirFirst() {
    Path file =
        log(
            "{'auction_id':1,'ad_unit':'u','bids':[{'cpm':1,'domains':['a','x'],'ads':[{'by':'a'},"
                + "{'by':'x'}]},{'cpm':2,'domains':['b','y'],'ads':[{'by':'b'}]}]}");
    assertThat(
            Cli.evaluate(
                    file,
                    Cli.PAPER,
                    "input.columns.bid=bids.cpm",
                    "input.columns.advertiser=bids.domains")
                .at("/ad_units/0/advertisers"))
        .hasToString("[\"a\",\"b\"]");
    Cli.refusal(file, "input.columns.bid=bids.cpm", "input.columns.advertiser=bids.ads.by")
        .fails(3, "bids.ads.by", "array");
  }

  @Test
  void theCurrencyNearestToANestedBidCounts() {
    JsonNode summary =
        Cli.evaluate(
            log(
                "{'auction_id':1,'ad_unit':'u','currency':'EUR','bids':[{'by':'A','cpm':500,"
                    + "'currency':'JPY'}]}{'auction_id':2,'ad_unit':'u','currency':'EUR','bids':"
                    + "[{'by':'A','cpm':2}]}"),
            Cli.PAPER,
            "input.columns.bid=bids.cpm",
            "input.columns.advertiser=bids.by",
            "input.currency-rates={JPY=0.01,EUR=1.5}");
    assertThat(summary.at("/ad_units/0/benchmark").asDouble()).isEqualTo(5 + 3);
  }
}
