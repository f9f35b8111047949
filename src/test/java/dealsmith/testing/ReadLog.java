package dealsmith.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.io.files.Storage;
import dealsmith.io.input.BidStream;
import dealsmith.io.input.FileLog;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.job.settings.SettingsLoader;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/**
 * What the readers make of a log's files, each read whole and without Spark.
 *
 * @param bids each as "auction,ad unit,buyer,CPM"
 */
public record ReadLog(List<String> bids, RowCounts counts) {
  private static final Storage STORAGE = new Storage(new Configuration());

  public static ReadLog of(Object input, String... settings) {
    InputSettings how = SettingsLoader.defaults().withPairs(List.of(settings)).load().input();
    FileLog.Opening opening = new FileLog.Opening(STORAGE, how, new BidRows.Options(1, null));
    List<String> bids = new ArrayList<>();
    RowCounts counts = new RowCounts();
    for (LogFiles.LogFile file : LogFiles.at(STORAGE, input.toString(), how).files()) {
      try (BidStream stream = opening.stream(file)) {
        for (BidRows row = stream.next(); row != null; row = stream.next()) {
          bids.add(row.auctionId() + "," + row.adUnit() + "," + row.advertiser() + "," + row.bid());
        }
        counts = counts.merge(stream.tally());
      }
    }
    return new ReadLog(bids, counts);
  }

  /** The bids of a log in which no row was rejected and no file was damaged or refused. */
  public List<String> soundBids() {
    assertThat(counts.refusal()).isEmpty();
    assertThat(counts.damaged()).isEmpty();
    assertThat(counts.examples()).isEmpty();
    return bids;
  }
}
