package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dealsmith.io.files.Storage;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import io.airlift.compress.Compressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.lzo.LzoCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.UUIDType;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinaryFormatsTest {
  private static final String BIDS =
      "SELECT i // 2 auction_id, 'u' ad_unit, 'buyer-' || i advertiser, (i % 100 + 1)::DOUBLE bid"
          + " FROM range(3000) t(i)";
  private static final List<String> EXPECTED =
      IntStream.range(0, 3000).mapToObj(i -> "buyer-" + i + " " + (i % 100 + 1.0)).toList();
  private static final String PLAIN =
      "FORMAT parquet, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0";
  private static final String AVRO_IDS =
      "{'name':'auction_id','type':'int'},{'name':'ad_unit','type':'string'},";
  private static final String[] ARRAYS = {
    "input.columns.advertiser=buyers.name", "input.columns.bid=prices.cpm"
  };

  @TempDir Path folder;

  private record Read(List<String> rows, RowCounts tally) {
    List<String> sound() {
      assertThat(tally.refusal()).isEmpty();
      assertThat(tally.damaged()).isEmpty();
      return rows;
    }
  }

  private static Read read(Path log, Function<BidRows, String> shown, String... settings) {
    InputSettings input = SettingsLoader.defaults().withPairs(List.of(settings)).load().input();
    Storage storage = new Storage(Cli.spark().sparkContext().hadoopConfiguration());
    List<String> rows = new ArrayList<>();
    try (BidStream bids =
        new FileLog.Opening(storage, input, new BidRows.Options(1, null))
            .stream(LogFiles.at(storage, log.toString(), input).files().get(0))) {
      for (BidRows row = bids.next(); row != null; row = bids.next()) {
        rows.add(shown.apply(row));
      }
      return new Read(rows, bids.tally());
    }
  }

  private static Read bids(Path log, String... settings) {
    return read(log, row -> row.advertiser() + " " + row.bid(), settings);
  }

  private static void assertEveryBid(Path log) {
    assertIterableEquals(EXPECTED, bids(log).sound());
  }

  private static List<String> times(Path log, String column) {
    return read(
            log,
            row -> String.valueOf(row.timestamp()),
            "input.time-zone=Asia/Tokyo",
            "input.columns.timestamp=" + column)
        .sound();
  }

  private Path duck(String query, String options) {
    return Duck.copy(query, folder.resolve("a.parquet"), options);
  }

  private Path spark(String query, String format, String codec) {
    Path log = folder.resolve(format + "-" + codec);
    Cli.spark()
        .sql(query)
        .coalesce(1)
        .write()
        .format(format)
        .option("compression", codec)
        .save(log.toString());
    return log;
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw"})
  void duckDbsCodecs(String codec) {
    for (String version : List.of("v1", "v2")) {
      Path log =
          duck(BIDS, "FORMAT parquet, PARQUET_VERSION " + version + ", COMPRESSION " + codec);
      assertEveryBid(log);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parquet lz4",
        "parquet gzip",
        "parquet zstd",
        "orc none",
        "orc zlib",
        "orc zstd",
        "orc lz4",
        "orc lzo"
      })
  void sparksCodecs(String choice) {
    String[] words = choice.split(" ", 2);
    String query =
        "SELECT id auction_id, 'u' ad_unit, 'buyer-' || id advertiser, tinyint(id % 100 + 1) bid"
            + " FROM range(0, 3000, 1, 1)";
    assertEveryBid(spark(query, words[0], words[1]));
  }

  private static byte[] block(Compressor codec, byte[] page) {
    byte[] out = new byte[codec.maxCompressedLength(page.length)];
    return Arrays.copyOf(out, codec.compress(page, 0, page.length, out, 0, out.length));
  }

  private static byte[] hadoopFrame(Compressor codec, byte[] page) {
    byte[] head = block(codec, Arrays.copyOf(page, 100));
    byte[] tail = block(codec, Arrays.copyOfRange(page, 100, page.length));
    ByteBuffer frame = ByteBuffer.allocate(12 + head.length + tail.length).putInt(page.length);
    return frame.putInt(head.length).put(head).putInt(tail.length).put(tail).array();
  }

  private static byte[] lz4Frame(byte[] page) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new LZ4FrameOutputStream(bytes)) {
      out.write(page);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Test
  void lz4InEachFramingAndLzo() throws IOException {
    for (Map.Entry<CompressionCodec, UnaryOperator<byte[]>> way :
        List.<Map.Entry<CompressionCodec, UnaryOperator<byte[]>>>of(
            Map.entry(CompressionCodec.LZ4, page -> block(new Lz4Compressor(), page)),
            Map.entry(CompressionCodec.LZ4, page -> hadoopFrame(new Lz4Compressor(), page)),
            Map.entry(CompressionCodec.LZ4, BinaryFormatsTest::lz4Frame),
            Map.entry(CompressionCodec.LZO, page -> hadoopFrame(new LzoCompressor(), page)))) {
      Path log = ParquetFiles.compressed(duck(BIDS, PLAIN), way.getKey(), way.getValue());
      assertEveryBid(log);
    }
    Path wrong = ParquetFiles.compressed(duck(BIDS, PLAIN), CompressionCodec.LZ4, page -> page);
    assertThat(bids(wrong).tally.damaged()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TINYINT",
        "UTINYINT",
        "SMALLINT",
        "USMALLINT",
        "INT",
        "UINTEGER",
        "BIGINT",
        "UBIGINT",
        "HUGEINT",
        "FLOAT",
        "DOUBLE",
        "DECIMAL(4,1)",
        "DECIMAL(18,6)",
        "DECIMAL(38,20)",
        "VARCHAR"
      })
  void everyNumericTypeInEveryEncoding(String type) {
    for (String options : List.of("FORMAT parquet", PLAIN, PLAIN + ", PARQUET_VERSION v2")) {
      Path log =
          duck("SELECT * REPLACE (bid::INT::" + type + " AS bid) FROM (" + BIDS + ")", options);
      assertEveryBid(log);
    }
  }

  @Test
  void integersSplitIntoByteStreams() throws IOException {
    // Only floats are written so here. The least floats have the bits of the integers from 1.
    String least = "((bid * 2 ** -149)::FLOAT AS bid)";
    Path log =
        duck("SELECT * REPLACE " + least + " FROM (" + BIDS + ")", PLAIN + ", PARQUET_VERSION v2");
    ParquetFiles.withFooter(
        log,
        footer -> {
          var column = footer.getRow_groups().get(0).getColumns().get(3).getMeta_data();
          assertThat(column.getEncodings().toString()).contains("BYTE_STREAM_SPLIT");
          column.setType(org.apache.parquet.format.Type.INT32);
          footer.getSchema().get(4).setType(column.getType());
        });
    assertEveryBid(log);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void halfFloats(boolean dictionary) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int32 auction_id; required int32 ad_unit; required int32"
                + " advertiser; required fixed_len_byte_array(2) bid; }");
    Path log = folder.resolve("half.parquet");
    try (ParquetWriter<Group> out =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(log.toString()))
            .withType(schema)
            .withWriterVersion(
                org.apache.parquet.column.ParquetProperties.WriterVersion.PARQUET_2_0)
            .withDictionaryEncoding(dictionary)
            .build()) {
      for (int bits : new int[] {0x3c00, 0x3e80, 0x7bff, 0x0001, 0xc000, 0x7c00}) {
        Binary half = Binary.fromConstantByteArray(new byte[] {(byte) bits, (byte) (bits >> 8)});
        Group row = new SimpleGroup(schema).append("auction_id", 1).append("ad_unit", 1);
        out.write(row.append("advertiser", 7).append("bid", half));
      }
    }
    ParquetFiles.withFooter(
        log, footer -> footer.getSchema().get(4).setLogicalType(LogicalType.UUID(new UUIDType())));
    // The UUID is field 14 of the union of logical types, and the 16-bit float is field 15.
    Read read = bids(ParquetFiles.patched(log, "\u00ec\0\0", "\u00fc\0\0"));
    assertThat(read.sound()).containsExactly("7 1.0", "7 1.625", "7 65504.0", "7 " + 0x1p-24);
    assertThat(read.tally.counts(true)).isEqualTo(Map.of("negative_bid", 1L, "infinite_bid", 1L));
  }

  @Test
  void rowGroupsWithNoRowsArePassedOver() throws IOException {
    assertEveryBid(
        ParquetFiles.withFooter(
            duck(BIDS, PLAIN),
            footer -> {
              var empty = footer.getRow_groups().get(0).deepCopy().setNum_rows(0);
              empty.getColumns().forEach(chunk -> chunk.getMeta_data().setNum_values(0));
              footer.getRow_groups().add(0, empty);
              footer.getRow_groups().add(empty);
            }));
  }

  @Test
  void unmappedColumnsOfAnyTypeStopNothing() {
    String others =
        "uuid() u, INTERVAL 3 DAY i, TIME '01:02:03' t, MAP {'a': [1]} m, [[1], []] l, NULL n,"
            + " '{}'::JSON j, 'x'::ENUM('x') e, '101'::BIT b, 1::VARIANT v, 'POINT(1 2)'::GEOMETRY"
            + " g";
    assertEveryBid(duck("SELECT " + others + ", * FROM (" + BIDS + ")", "FORMAT parquet"));
  }

  @Test
  void whatCannotBeDecodedIsNeitherDamagedNorSkipped() throws IOException {
    Path avro =
        AvroFiles.write(
            folder.resolve("a.avro"),
            "deflate",
            AVRO_IDS + "{'name':'bid','type':'int'}",
            List.of());
    Path orc = orcWithTimestamps();
    for (Path log :
        List.of(
            ParquetFiles.patched(duck(BIDS, PLAIN), "PAR1", "PARE"),
            ParquetFiles.patched(avro, "deflate", "newpack"),
            // The postscript's second field is the codec, and its third the size of a block.
            ParquetFiles.patched(orc, "\u0010\u0001\u0018", "\u0010c\u0018"))) {
      Cli refused = Cli.refusal(log, "input.skip-unreadable-files=true");
      refused.fails(3, log.getFileName().toString(), "cannot decode");
      assertThat(refused.err()).doesNotContain("damaged");
    }
  }

  /** One bid at 09:00 on 5 January 2026, with no zone and in UTC. */
  private Path orcWithTimestamps() throws IOException {
    TypeDescription schema =
        TypeDescription.fromString(
            "struct<auction_id:int,ad_unit:int,advertiser:int,bid:int,clock:timestamp,"
                + "moment:timestamp with local time zone>");
    Path log = folder.resolve("a.orc");
    try (Writer out =
        OrcFile.createWriter(
            new org.apache.hadoop.fs.Path(log.toString()),
            OrcFile.writerOptions(new Configuration())
                .setSchema(schema)
                .compress(org.apache.orc.CompressionKind.ZLIB)
                .useUTCTimestamp(true))) {
      VectorizedRowBatch batch = schema.createRowBatch();
      batch.size = 1;
      for (int i = 0; i < batch.cols.length; i++) {
        if (batch.cols[i] instanceof TimestampColumnVector time) {
          time.setIsUTC(true);
          time.time[0] = 1_767_603_600_000L;
        } else {
          ((LongColumnVector) batch.cols[i]).vector[0] = 1;
        }
      }
      out.addRowBatch(batch);
    }
    return log;
  }

  @Test
  void onlyTimestampsWithNoZoneAreInTheSettingsZone() throws IOException {
    String query =
        "SELECT 1 auction_id, 1 ad_unit, 1 advertiser, 1 bid, TIMESTAMP_NTZ '2026-01-05 09:00:00'"
            + " clock, TIMESTAMP '2026-01-05 09:00:00Z' moment";
    List<Path> logs =
        new ArrayList<>(List.of(orcWithTimestamps(), spark(query, "parquet", "none")));
    TimeZone own = TimeZone.getDefault();
    try {
      TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
      logs.add(spark(query, "orc", "none"));
    } finally {
      TimeZone.setDefault(own);
    }
    logs.add(
        AvroFiles.write(
            folder.resolve("a.avro"),
            "null",
            AVRO_IDS
                + "{'name':'advertiser','type':'int'},{'name':'bid','type':'int'},{'name':'clock',"
                + "'type':['null',{'type':'long','logicalType':'local-timestamp-micros'}]},"
                + "{'name':'moment','type':{'type':'long','logicalType':'timestamp-millis'}}",
            List.of(
                "{'auction_id':1,'ad_unit':'u','advertiser':1,'bid':1,"
                    + "'clock':{'long':1767603600000000},'moment':1767603600000}")));
    for (Path log : logs) {
      assertThat(times(log, "clock")).as("%s", log).containsExactly("2026-01-05T00:00:00Z");
      assertThat(times(log, "moment")).as("%s", log).containsExactly("2026-01-05T09:00:00Z");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "deflate", "snappy", "zstandard", "bzip2", "xz"})
  void nestedAvro(String codec) throws IOException {
    Path log =
        AvroFiles.write(
            folder.resolve("a.avro"),
            codec,
            AVRO_IDS
                + "{'name':'seats','type':['null',{'type':'array','items':{'type':'record','name':'s',"
                + "'fields':[{'name':'name','type':'string'},{'name':'bids','type':{'type':'array',"
                + "'items':{'type':'record','name':'b','fields':[{'name':'cpm','type':{'type':'bytes',"
                + "'logicalType':'decimal','precision':4,'scale':1}}]}}}]}}]}",
            List.of(
                "{'auction_id':1,'ad_unit':'u','seats':{'array':[{'name':'A','bids':[{'cpm':'A'},"
                    + "{'cpm':'B'}]},{'name':'B','bids':[]},{'name':'C','bids':[{'cpm':'d'}]}]}}",
                "{'auction_id':2,'ad_unit':'u','seats':null}"));
    Read read =
        bids(log, "input.columns.advertiser=seats.name", "input.columns.bid=seats.bids.cpm");
    assertThat(read.sound()).containsExactly("A 6.5", "A 6.6", "C 10.0");
    assertThat(read.tally.counts(false)).isEqualTo(Map.of("no_bids", 1L));
  }

  /** A record for each of some buyers' letters and bids' digits, such as {@code AB:12}. */
  private Path arrays(String format, String... records) throws IOException {
    List<String> json =
        Arrays.stream(records)
            .map(record -> record.split(":", -1))
            .map(
                parts ->
                    ("{'auction_id':1,'ad_unit':'u','buyers':["
                            + parts[0].replaceAll("\\w", "{'name':'$0'},")
                            + "],'prices':["
                            + parts[1].replaceAll("\\w", "{'cpm':$0},")
                            + "]}")
                        .replace(",]", "]"))
            .toList();
    Path log = Cli.scratch().resolve("a." + format);
    if (format.equals("avro")) {
      String array =
          "{'name':'%1$s','type':{'type':'array','items':{'type':'record','name':'%1$s','fields':[{'name':'%2$s','type':'%3$s'}]}}}";
      return AvroFiles.write(
          log,
          "null",
          AVRO_IDS
              + array.formatted("buyers", "name", "string")
              + ","
              + array.formatted("prices", "cpm", "int"),
          json);
    }
    Path text = Cli.write(log.resolveSibling("a.json"), String.join("\n", json));
    Cli.spark().read().json(text.toString()).write().format(format).save(log.toString());
    return log;
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "avro"})
  void parallelArraysArePairedOrRefused(String format) throws IOException {
    assertThat(bids(arrays(format, "ABC:123", "AB:", "C:4", "BA:56"), ARRAYS).sound())
        .containsExactly("A 1.0", "B 2.0", "C 3.0", "C 4.0", "B 5.0", "A 6.0");
    for (String uneven : List.of("AB:123", "ABC:12", "A:12")) {
      assertThat(bids(arrays(format, "AB:12", uneven), ARRAYS).tally.refusal().orElse(""))
          .as(uneven)
          .contains("buyers.name", "array");
    }
  }
}
