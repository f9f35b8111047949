package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreFailureTest {
  private static final int ROWS = 4000;
  private static final String BIDS =
      "SELECT md5(i::TEXT) auction_id, 'u' ad_unit, 'A' advertiser, i % 9 + 1 bid FROM range("
          + ROWS
          + ") t(i)";
  private static final List<Supplier<Exception>> FAULTS =
      List.of(
          () -> new AccessDeniedException("The token has expired"),
          () -> new SocketTimeoutException("Read timed out"),
          () -> new SSLException("Tag mismatch"),
          () -> new IllegalStateException("503 Slow Down"),
          () -> new EOFException("Connection closed"),
          () -> null);

  @TempDir Path folder;

  private static Configuration configuration() {
    Configuration configuration = Cli.spark().sparkContext().hadoopConfiguration();
    configuration.set("fs.failing.impl", FailingStore.class.getName());
    return configuration;
  }

  @AfterEach
  void mend() {
    FailingStore.failAfter(-1, IOException::new);
    FailingStore.listingFails = false;
    FailingStore.tableFault = "";
  }

  private Path write(String name) throws IOException {
    Path file = folder.resolve(name);
    if (name.endsWith("orc")) {
      Path flat = Duck.copy(BIDS, folder.resolve("flat"), "FORMAT parquet");
      Cli.spark().read().parquet(flat.toString()).write().orc(file.toString());
      return file;
    } else if (name.endsWith("avro")) {
      return AvroFiles.write(
          file,
          "deflate",
          "{'name':'auction_id','type':'string'},{'name':'advertiser','type':'string'},"
              + "{'name':'ad_unit','type':'string'},{'name':'bid','type':'int'}",
          Duck.rows(BIDS).stream()
              .map(
                  row ->
                      "{'auction_id':'" + row.get(0) + "','advertiser':'A','ad_unit':'u','bid':1}")
              .toList());
    }
    return Duck.copy(BIDS, file, "FORMAT " + name.split("\\.", -1)[1]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a.parquet", "a.orc", "a.avro", "a.csv", "a.csv.gz", "a.json", "a.json.zst"})
  void whicheverRequestFailsTheTaskFailsAndARetryReadsEveryRow(String name) throws IOException {
    Storage storage = new Storage(configuration());
    InputSettings input = SettingsLoader.defaults().load().input();
    LogFiles.LogFile file = LogFiles.at(storage, "failing:" + write(name), input).files().get(0);
    FileLog.Opening opening = new FileLog.Opening(storage, input, new BidRows.Options(1, null));
    for (int request = 0; ; request++) {
      FailingStore.failAfter(request, FAULTS.get(request % FAULTS.size()));
      try (BidStream bids = opening.stream(file)) {
        int read = 0;
        while (bids.next() != null) {
          read++;
        }
        assertThat(FailingStore.hasFailed())
            .as("request %d: %s", request, bids.tally().damaged())
            .isFalse();
        assertThat(read).isEqualTo(ROWS);
        assertThat(request).isGreaterThan(2 * FAULTS.size());
        return;
      } catch (DealsmithException e) {
        assertThat(FailingStore.hasFailed()).as(e.getMessage()).isTrue();
        assertThat(e.exitCode()).isOne();
        assertThat(e).hasMessageContainingAll("The store failed", name);
      }
    }
  }

  @Test
  void anEmptyPartIsNotDamagedBecauseItsMarkerCouldNotBeLookedUp() {
    configuration();
    Cli.write(folder.resolve("a.csv"), "");
    FailingStore.failAfter(0, FAULTS.get(2));
    Cli.refusal("failing:" + folder).fails(1, "The store failed", "a.csv");
  }

  @Test
  void skippingDamagedFilesDoesNotSkipWhatTheStoreWithheld() throws IOException {
    configuration();
    write("a.csv.gz");
    write("b.parquet");
    String skip = "input.skip-unreadable-files=true";
    FailingStore.failAfter(9, FAULTS.get(2));
    Cli.refusal("failing:" + folder, skip).fails(1, "The store failed", "Tag mismatch");
    FailingStore.listingFails = true;
    Cli.refusal("failing:" + folder, skip).fails(1, "Cannot list", "token has expired");
  }

  @Test
  void onlyADenialExcusesTheLookForATableAbove() {
    configuration();
    Cli.write(folder.resolve("a.csv"), Sources.CSV);
    FailingStore.tableFault = "Read timed out";
    Cli.refusal("failing:" + folder).fails(1, "Cannot list", "Read timed out");
    FailingStore.tableFault = "403 Forbidden";
    Sources.assertClean("failing:" + folder);
  }

  @Test
  void whatABrokenRecordSaysIsNoSignOfEncryption() {
    Cli.write(folder.resolve("a.csv"), Sources.CSV);
    Cli.write(folder.resolve("b.json"), "[{\"encrypted_user\":1,,},{}]");
    assertThat(Cli.evaluate(folder, "input.skip-unreadable-files=true").at("/run/skipped_files"))
        .hasSize(1);
  }
}
