package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import dealsmith.testing.ReadLog;
import java.util.stream.Collectors;

/** One small log, from which the tests of the readers write their variants. */
final class Sources {
  /** Neighbouring ids above 2^53, which a double would join, and prices that a cast would cut. */
  static final String BIDS =
      """
      SELECT 9007199254740993 + i // 3 AS auction_id, 'café' AS ad_unit, ['Zoë', 'B', 'C'][i % 3 + 1] AS advertiser,
        (i * 37 % 90 + 5)::DOUBLE / 10 AS bid FROM range(120) t(i)\
      """;

  static final String CSV =
      Duck.rows(BIDS).stream()
          .map(row -> String.join(",", row) + "\n")
          .collect(Collectors.joining("", "auction_id,ad_unit,advertiser,bid\n", ""));

  private static final String[] QUICK = {
    "mechanisms=no-reserve,personal-reserve",
    "proposal.enabled=false",
    "held-out.enabled=false",
    "sample.min-auctions=30",
    "input.max-rejected-share=0"
  };
  private static JsonNode clean;

  private Sources() {}

  /** The readers find these bids in the input, and reject nothing. */
  static ReadLog assertBids(Object input, String... settings) {
    ReadLog log = ReadLog.of(input, settings);
    assertThat(log.soundBids()).containsExactlyInAnyOrderElementsOf(CSV.lines().skip(1).toList());
    return log;
  }

  /** The input gives the clean file's results, on the same sample of it. */
  static JsonNode assertClean(Object input, Object... settings) {
    JsonNode summary = Cli.evaluate(input, QUICK, settings);
    if (clean == null) {
      clean = Cli.evaluate(Cli.write(Cli.scratch().resolve("clean.csv"), CSV), (Object) QUICK);
    }
    Answers.assertSameResults(summary, clean);
    assertThat(summary.at("/input/bids").asInt()).isEqualTo(120);
    return summary;
  }
}
