package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.Dealsmith;
import dealsmith.result.Summary;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import dealsmith.testing.ReadLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  private static final String BIDS = "(" + Sources.BIDS + ")";
  private static final String NESTED =
      "SELECT {'id': auction_id, 'slot': ad_unit} AS request, list({'who': {'names': [advertiser,"
          + " 'x']}, 'price': bid}) AS bids FROM "
          + BIDS
          + " GROUP BY auction_id, ad_unit UNION ALL SELECT {'id': 1, 'slot': 'café'}, []";
  private static final String[] NESTED_COLUMNS = {
    "input.columns.auction-id=request.id",
    "input.columns.ad-unit=request.slot",
    "input.columns.advertiser=bids.who.names",
    "input.columns.bid=bids.price"
  };

  @TempDir Path folder;

  private Path parquet(String name, String query) {
    return Duck.copy(query, folder.resolve(name), "FORMAT parquet");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "FORMAT parquet",
        "FORMAT parquet, PARQUET_VERSION v2, COMPRESSION zstd",
        "FORMAT parquet, DICTIONARY_SIZE_LIMIT 0",
        "FORMAT json",
        "FORMAT json, ARRAY true",
        "FORMAT json, COMPRESSION gzip"
      })
  void anotherWritersFilesFlatAndNested(String options) {
    Sources.assertBids(
        Duck.copy(
            "SELECT *, '2026-01-05 01:02:03.123456789'::TIMESTAMP_NS AS timestamp FROM " + BIDS,
            folder.resolve("flat"),
            options));
    ReadLog nested =
        Sources.assertBids(Duck.copy(NESTED, folder.resolve("nested"), options), NESTED_COLUMNS);
    assertThat(nested.counts().counts(false)).isEqualTo(Map.of("no_bids", 1L));
  }

  @ParameterizedTest
  @ValueSource(strings = {"orc", "parquet"})
  void sparksFilesAndTables(String format) {
    Dataset<Row> nested =
        Cli.spark()
            .read()
            .json(Duck.copy(NESTED, folder.resolve("nested.json"), "FORMAT json").toString());
    nested.repartition(2).write().format(format).save(folder.resolve("log").toString());
    Sources.assertClean(folder.resolve("log"), NESTED_COLUMNS, "input.split-size=500");
    nested
        .write()
        .format(format)
        .option("path", folder.resolve("table").toString())
        .saveAsTable("nested_" + format);
    assertThat(
            Sources.assertClean(
                    "table:nested_" + format, NESTED_COLUMNS, "input.table-filter=request.id > 1")
                .at("/input/rows")
                .asInt())
        .isEqualTo(120);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PARQUET_1_0", "PARQUET_2_0"})
  void parquetOfManyPagesWithGapsAndADictionaryThatOverflows(String version) {
    Dataset<Row> log =
        Cli.spark()
            .sql(
                """
                SELECT named_struct('id', concat(if(id % 7 = 0, 'é ', ''), id), 'slot', 'u') AS request,
                  if(id % 11 = 0, NULL, transform(sequence(0, id % 4), a -> named_struct(
                    'who', named_struct('names', array(string(a + id % 3), 'x')),
                    'price', if(id % 50 < 9, NULL, if(id < 900, a + 1, hash(id, a) % 500 + 500) / 100)))) AS bids
                FROM range(0, 3000, 1, 1)\
                """);
    log.write()
        .options(
            Map.of(
                "parquet.writer.version",
                version,
                "parquet.page.row.count.limit",
                "130",
                "parquet.dictionary.page.size",
                "2000",
                "parquet.block.size",
                "20000"))
        .parquet(folder + "/log");
    log.write().json(folder + "/json");
    Object[] settings = {
      NESTED_COLUMNS, Cli.PAPER, "input.max-rejected-share=1", "sample.min-auctions=1500"
    };
    JsonNode parquet = Cli.evaluate(folder + "/log", settings);
    JsonNode json = Cli.evaluate(folder + "/json", settings);
    Answers.assertSameResults(parquet, json);
    assertThat(parquet.get("input")).isEqualTo(json.get("input"));
  }

  @Test
  void avroWholeOrCutShort() throws IOException {
    Schema schema =
        SchemaBuilder.record("bid")
            .fields()
            .requiredLong("auction_id")
            .requiredString("ad_unit")
            .optionalString("advertiser")
            .requiredFloat("bid")
            .endRecord();
    Path file = folder.resolve("log.avro");
    try (DataFileWriter<GenericRecord> out =
        new DataFileWriter<GenericRecord>(new GenericDatumWriter<>(schema))
            .setSyncInterval(200)
            .create(schema, file.toFile())) {
      for (List<String> row : Duck.rows(Sources.BIDS)) {
        out.append(
            new GenericRecordBuilder(schema)
                .set("auction_id", Long.valueOf(row.get(0)))
                .set("ad_unit", row.get(1))
                .set("advertiser", row.get(2))
                .set("bid", Float.valueOf(row.get(3)))
                .build());
      }
    }
    Sources.assertBids(file);
    byte[] whole = Files.readAllBytes(file);
    Cli.refusal(Files.write(file, Arrays.copyOf(whole, whole.length - 50))).fails(3, "log.avro");
  }

  @Test
  void typesAndColumnsThatDriftBetweenFiles() {
    String rest = " FROM " + BIDS + " WHERE bid <> floor(bid) AND advertiser = ";
    parquet(
        "int",
        "SELECT bid::INT AS bid, advertiser, ad_unit, auction_id::VARCHAR AS auction_id FROM "
            + BIDS
            + " WHERE bid = floor(bid)");
    parquet(
        "decimal",
        "SELECT auction_id::UBIGINT AS auction_id, ad_unit, advertiser, bid::DECIMAL(30, 6) AS bid,"
            + " 1 AS added"
            + rest
            + "'B'");
    parquet(
        "text",
        "SELECT auction_id::DECIMAL(20) AS \"Auction_ID\", ad_unit, advertiser, bid::VARCHAR AS bid"
            + rest
            + "'C'");
    parquet(
        "ad_unit=caf%C3%A9/float",
        "SELECT auction_id, advertiser, bid::FLOAT AS bid" + rest + "'Zoë'");
    Sources.assertClean(folder);
    Cli.refusal(
            parquet("doubles", "SELECT * REPLACE (auction_id::DOUBLE AS auction_id) FROM " + BIDS))
        .fails(3, "doubles", "lost digits");
    Cli.refusal(
            parquet("floats", "SELECT *, 123456789::FLOAT AS seat FROM " + BIDS),
            "input.filter=seat <> 123456789")
        .fails(3, "floats", "lost digits");
  }

  @Test
  void markersAreHarmlessAndDamageIsNamedOrCounted() throws IOException {
    byte[] whole = Files.readAllBytes(parquet("date=1/good.parquet", Sources.BIDS));
    for (String harmless :
        List.of("_SUCCESS", "date=1/.good.parquet.crc", "_temporary/0/part.parquet")) {
      Cli.write(folder.resolve(harmless), "");
    }
    Cli.write(folder.resolve("date=2/quiet.csv"), "auction_id,ad_unit,advertiser,bid\n");
    Sources.assertBids(folder);
    Sources.assertBids(folder + "/*");
    Cli.write(folder.resolve("date=2/zero.parquet"), "");
    Files.write(folder.resolve("date=2/cut.parquet"), Arrays.copyOf(whole, whole.length / 2));
    Cli.write(folder.resolve("date=2/late.csv"), Sources.CSV + "1,caf");
    Cli.refusal(folder).fails(3, "zero.parquet", "cut.parquet", "late.csv");
    assertThat(
            Sources.assertClean(folder, "input.skip-unreadable-files=true")
                .at("/input/skipped_files")
                .asInt())
        .isEqualTo(3);
    Files.createDirectory(folder.resolve("_delta_log"));
    Cli.refusal(folder).fails(3, "_delta_log", "table:");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void badBidsCountTheSameInEitherAnsiMode(boolean ansi) {
    String before = Cli.spark().conf().get("spark.sql.ansi.enabled");
    Cli.spark().conf().set("spark.sql.ansi.enabled", ansi);
    try {
      Cli.spark()
          .sql(
              "SELECT 1 auction_id, 'u' ad_unit, 'A' advertiser, explode(array('2.5', '', 'NULL',"
                  + " NULL, 'NaN', 'Infinity')) bid")
          .createOrReplaceTempView("texts");
      Summary summary =
          Dealsmith.evaluate(
              Cli.spark().table("texts"), "input.max-rejected-share=1", "mechanisms=no-reserve");
      assertThat(summary.input().rejected())
          .isEqualTo(Map.of("missing_bid", 3L, "unreadable_bid", 1L, "infinite_bid", 1L));
      assertThat(summary.adUnits().get(0).benchmark()).isEqualTo(2.5);
    } finally {
      Cli.spark().conf().set("spark.sql.ansi.enabled", before);
    }
  }

  @Test
  void priceUnitsAndTheirWarnings() {
    Path micros = parquet("micros", "SELECT * REPLACE ((bid * 1e6)::BIGINT AS bid) FROM " + BIDS);
    assertThat(
            Sources.assertClean(micros, "input.price-unit=cpm-micros").path("warnings").toString())
        .doesNotContain("implausible");
    assertThat(Cli.evaluate(micros, Cli.PAPER).path("warnings").toString())
        .contains("implausible", "cpm-micros");
    Path each = parquet("each", "SELECT * REPLACE (bid / 1e4 AS bid) FROM " + BIDS);
    assertThat(Cli.evaluate(each, Cli.PAPER).path("warnings").toString())
        .contains("implausible", "per impression");
  }

  @Test
  void bidsMissingOrZeroedUnderTheFloorAreWarnedOf() {
    String floored = "SELECT *, 3 AS floor FROM " + BIDS;
    assertThat(Cli.evaluate(parquet("all", floored), Cli.PAPER).path("warnings").toString())
        .doesNotContain("under the floor");
    for (String censored :
        List.of(
            floored + " WHERE bid >= 3",
            "SELECT * REPLACE (if(bid < 3, 0, bid) AS bid) FROM " + BIDS + ", range(2)")) {
      assertThat(Cli.evaluate(parquet("some", censored), Cli.PAPER).path("warnings").toString())
          .contains("under the floor");
    }
  }

  @Test
  void aBidderNeverSetsItsOwnSecondPriceAndSlotsAreApart() {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            auction_id,slot,ad_unit,advertiser,bid
            1,a,u,A,9
            1,a,u,A,8
            1,a,u,B,2
            1,b,u,B,5
            1,a,v,C,1
            """);
    JsonNode bySlot =
        Cli.evaluate(
            log,
            "mechanisms=no-reserve",
            "advertisers.top=1",
            "input.columns.auction-id=[auction_id, slot]");
    assertThat(bySlot.at("/ad_units/0/auctions").asInt()).isEqualTo(2);
    assertThat(bySlot.at("/ad_units/0/proposal/today").asDouble()).isEqualTo(0.002);
    assertThat(
            Cli.evaluate(log, "mechanisms=no-reserve").at("/ad_units/0/proposal/today").asDouble())
        .isEqualTo(0.005);
  }
}
