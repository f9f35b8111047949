package dealsmith.io.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @TempDir Path folder;

  static Stream<Arguments> spellings() {
    String csv = Sources.CSV;
    return Stream.of(
        Arguments.of("mark", "\uFEFF" + csv, "UTF-8"),
        Arguments.of("UTF-16", "\uFEFF" + csv.replace(',', '\t').replace("\n", "\r\n"), "UTF-16LE"),
        Arguments.of("UTF-16 without a mark", csv, "UTF-16BE"),
        Arguments.of("code page", csv, "windows-1252"),
        Arguments.of("returns", csv.replace('\n', '\r'), "UTF-8"),
        Arguments.of(
            "decimal commas", "sep=;\n" + csv.replace(',', ';').replace('.', ','), "UTF-8"),
        Arguments.of("pipes and spaces", csv.replace(",", " | "), "UTF-8"),
        Arguments.of("quotes", csv.replaceAll("[^,\n]+", "\"$0\""), "UTF-8"),
        Arguments.of("dollars", csv.replaceAll("(?m),([\\d.]+)$", ",\\$$1"), "UTF-8"),
        Arguments.of(
            "title and blanks",
            "Bids, by \"auction\"\n\n"
                + csv.replace("auction_id,ad_unit", "Auction ID,Ad Unit")
                    .replace("5\n", "5\n\n,,,\n"),
            "UTF-8"),
        Arguments.of("joined files", csv + csv.substring(0, csv.indexOf('\n') + 1), "UTF-8"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("spellings")
  void textAsPeopleSaveIt(String name, String text, String encoding) throws IOException {
    Sources.assertBids(Files.write(folder.resolve(name + ".csv"), text.getBytes(encoding)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "zstd", "xz"})
  void compressedWholeOrCutShort(String kind) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
      out.write(Sources.CSV.getBytes(UTF_8));
    }
    Sources.assertClean(
        Files.write(folder.resolve("part"), bytes.toByteArray()), "input.split-size=100");
    Cli.refusal(
            Files.write(
                folder.resolve("half"), Arrays.copyOf(bytes.toByteArray(), bytes.size() / 2)))
        .fails(3, "half", "skip-unreadable-files");
  }

  @ParameterizedTest
  @ValueSource(ints = {34, 35, 333})
  void aFileReadInPiecesLosesAndRepeatsNoLine(int size) {
    Sources.assertClean(
        Cli.write(folder.resolve("log.csv"), Sources.CSV), "input.split-size=" + size);
    Sources.assertClean(
        Duck.copy(Sources.BIDS, folder.resolve("log.json"), "FORMAT json"),
        "input.split-size=" + 7 * size);
  }

  @Test
  void whatIsAmbiguousOrBrokenIsNamed() {
    Path file =
        Cli.write(folder.resolve("log.csv"), "auction_id;ad_unit;advertiser;bid\n1;u;A;1,250\n");
    Cli.refusal(file).fails(3, "1,250", "input.decimal-mark");
    assertThat(
            Cli.evaluate(file, Cli.PAPER, "input.decimal-mark=comma")
                .at("/ad_units/0/benchmark")
                .asDouble())
        .isEqualTo(1.25);
    Cli.refusal(Cli.write(file, Sources.CSV.replaceFirst(",B,", ",\"B,")))
        .fails(3, "log.csv", "quote");
    Cli.refusal(Cli.write(file, Sources.CSV + "9007199254740993,caf"))
        .fails(3, "log.csv", "cut short");
    Cli.refusal(Cli.write(file, Sources.CSV.replace("9007199254740993", "9.0072E+15")))
        .fails(3, "9.0072E+15", "lost digits");
  }

  @Test
  void namesThatOnlyLookAlikeAreWarnedOf() {
    Path file =
        Cli.write(folder.resolve("log.csv"), Sources.CSV + "1,cafe\u0301,B,1\n1,café,b,1\n");
    assertThat(Cli.evaluate(file, Cli.PAPER).path("warnings").toString())
        .contains("Ad units look alike", "'B' and 'b'");
  }

  @Test
  void settingsThatMatchNothingAreWarnedOf() {
    Path file = Duck.copy(Sources.BIDS, folder.resolve("log.json"), "FORMAT json");
    assertThat(
            Sources.assertClean(
                    file, "input.filter=deal_id IS NULL", "input.currency-rates.EUR=1.1")
                .path("warnings")
                .toString())
        .contains("input.filter reads deal_id", "name no currency");
  }

  @Test
  void currenciesNeedRates() {
    Path file =
        Cli.write(
            folder.resolve("log.csv"),
            "auction_id,ad_unit,advertiser,bid,currency\n1,u,A,2,EUR\n2,u,A,3,usd\n");
    Cli.refusal(file).fails(3, "EUR", "USD", "input.currency-rates");
    assertThat(
            Cli.evaluate(file, Cli.PAPER, "input.currency-rates.EUR=1.5")
                .at("/ad_units/0/benchmark")
                .asDouble())
        .isEqualTo(6);
    assertThat(
            Cli.evaluate(file, Cli.PAPER, "input.filter=currency = 'EUR'")
                .at("/input/currency")
                .asText())
        .isEqualTo("EUR");
  }

  @Test
  void textWithoutAHeaderIsNamedByASetting() {
    String header = "input.header=auction_id,,ad_unit,advertiser,bid";
    String rows = Sources.CSV.substring(Sources.CSV.indexOf('\n') + 1);
    Path file =
        Cli.write(
            folder.resolve("000"), rows.replace(',', '|').replace("|caf", "|a,b,c,d,e,f,g|caf"));
    Cli.refusal(file).fails(3, "no header", "input.header");
    Sources.assertBids(file, header);
    Sources.assertClean(file, header, "input.split-size=500");
    Sources.assertBids(Cli.write(file, Sources.CSV), header);
    Cli.refusal(file, "input.header=true").fails(2, "input.header");
  }

  @Test
  void aSecondHeaderSetsTheOrderOfTheRowsAfterIt() {
    int half = Sources.CSV.indexOf("\n", 2000) + 1;
    String first = Sources.CSV.substring(0, half);
    String second =
        ("Auction ID,Ad Unit,Advertiser,Bid\n" + Sources.CSV.substring(half))
            .replaceAll("(.*),(.*),(.*),(.*)", "$4,$3,other,$2,$1");
    Path file = Cli.write(folder.resolve("log.csv"), first + "\uFEFF" + second);
    assertThat(Sources.assertClean(file).at("/input/filtered"))
        .hasToString("{\"repeated_header\":1}");
    Cli.refusal(file, "input.split-size=500").fails(3, "second header", "input.split-size");
    Cli.refusal(Cli.write(file, first + second.replace("other", "currency")))
        .fails(3, "second header adds the column currency");
    Cli.refusal(Cli.write(file, first + second.replace("Ad Unit", "Page")))
        .fails(3, "second header lacks the column ad_unit");
  }

  @Test
  void onlyATextPartMayHaveNoBytes() {
    Cli.write(folder.resolve("0000_part_00"), Sources.CSV);
    Cli.write(folder.resolve("0001_part_00"), "");
    assertThat(Sources.assertBids(folder).counts().warnings().toString()).contains("no bytes");
    Cli.write(folder.resolve("bids_09.csv"), "");
    Cli.refusal(folder).fails(3, "bids_09.csv", "no bytes");
    Cli.write(folder.resolve("_SUCCESS"), "");
    assertThat(Sources.assertBids(folder).counts().warnings().toString())
        .doesNotContain("no bytes");
    Cli.write(folder.resolve("part-00002.csv.gz"), "");
    Cli.refusal(folder).fails(3, "part-00002.csv.gz", "no bytes");
  }

  @Test
  void idsThatWentThroughAFloatingPointColumnStayTheSame() {
    String header = "auction_id,ad_unit,advertiser,bid,floor,currency\n";
    Cli.write(folder.resolve("a.csv"), header + "12345678,7,30,5,,USD\n1.5,7,40,1,,USD\n");
    Cli.write(
        folder.resolve("b.csv"),
        header + "1.2345678E7,7.0,40.0,3,nan,NaN\n1.50,7.0,30.0,2,<NA>,\n");
    JsonNode unit = Cli.evaluate(folder).at("/ad_units/0");
    assertThat(unit.path("ad_unit").asText()).isEqualTo("7");
    assertThat(unit.path("advertisers")).hasToString("[\"30\",\"40\"]");
    assertThat(unit.path("auctions").asInt()).isEqualTo(3);
    assertThat(unit.at("/proposal/today").asDouble()).isEqualTo(0.003);
  }

  @Test
  void bidsAboveTheMaximumAreFilteredAndCounted() {
    Path file = Cli.write(folder.resolve("log.csv"), Sources.CSV + "1,café,B,9.41\n");
    assertThat(Sources.assertClean(file, "input.max-bid=9.4").at("/input/filtered"))
        .hasToString("{\"max_bid\":1}");
    Cli.refusal(file, "input.max-bid=0.01").fails(3, "max_bid=121", "input.max-bid");
    Cli.refusal(file, "input.max-bid=0").fails(2, "input.max-bid");
  }

  @Test
  void idsFromADecimalColumnStayTheSame() {
    Path file =
        Cli.write(
            folder.resolve("a.csv"),
            """
            auction_id,ad_unit,advertiser,bid
            100,u,A,5
            100.000,u,B,3
            1,u,A,9
            1.10,u,B,8
            1.1,u,A,7
            """);
    JsonNode unit = Cli.evaluate(file).at("/ad_units/0");
    assertThat(unit.path("auctions").asInt()).isEqualTo(4);
    assertThat(unit.at("/proposal/today").asDouble()).isEqualTo(0.003);
  }

  @Test
  void aNameThatLostItsPointIsWarnedOfAndFilteredByEitherSpelling() {
    Path file =
        Cli.write(
            folder.resolve("a.csv"),
            "auction_id,ad_unit,advertiser,bid\n1,u,30.0,5\n1,u,40.0,4\n1,u,50.0,3\n");
    for (String filter : new String[] {"advertiser <> '40'", "advertiser NOT IN ('40.0')"}) {
      JsonNode summary = Cli.evaluate(file, "input.filter=" + filter);
      assertThat(summary.at("/ad_units/0/advertisers")).hasToString("[\"30\",\"50\"]");
      assertThat(summary.toString()).contains("logged like 40.0 are named like 40");
    }
  }

  @Test
  void aSecondHeaderThatRenamesHalfOfTheColumnsIsRefused() {
    Cli.refusal(
            Cli.write(
                Cli.scratch().resolve("log.csv"),
                """
                auction_id,ad_unit,advertiser,bid
                1,7,10,2
                auction_id,ad_unit,cpm,buyer
                2,7,3,10
                """))
        .fails(3, "a second header lacks the column");
  }
}
