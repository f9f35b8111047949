package dealsmith;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.error.DealsmithException;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryTest {
  @Test
  void theDocumentedExampleRunsAndGivesTheCommandsResult(@TempDir Path output) throws IOException {
    Path log = Answers.CASES.resolve("small.csv");
    Cli.spark()
        .read()
        .option("header", true)
        .csv(log.toString())
        .where("ad_unit != 'spikes'")
        .selectExpr("auction_id", "ad_unit", "advertiser", "double(bid) bid")
        .createOrReplaceTempView("bids");

    double gain = LibraryExample.gain(Cli.spark(), output.toString());

    JsonNode command =
        Cli.evaluate(
            log, "ad-units.top=2", "terms.buyer-share=0.3", "input.filter=ad_unit <> 'spikes'");
    Answers.assertSameResults(Cli.json(output.resolve("summary.json")), command);
    assertThat(gain)
        .isCloseTo(
            command.at("/ad_units/0/proposal/gain").asDouble()
                + command.at("/ad_units/1/proposal/gain").asDouble(),
            within(1e-12));
    String source = Files.readString(Path.of("src/test/java/dealsmith/LibraryExample.java"));
    assertThat(Files.readString(Path.of("docs/running/java.md")))
        .containsIgnoringWhitespaces(
            source.substring(source.indexOf("static double"), source.lastIndexOf('}')));
  }

  @Test
  void theTableFilterNarrowsTheDataset() {
    Dataset<Row> bids =
        Cli.spark()
            .range(10)
            .selectExpr("id auction_id", "'u' ad_unit", "'A' advertiser", "1.0d bid");
    assertThat(
            Dealsmith.evaluate(
                    bids,
                    "input.table-filter=auction_id < 4",
                    "mechanisms=[]",
                    "held-out.enabled=false")
                .input()
                .bids())
        .isEqualTo(4);
  }

  @Test
  void aMissingColumnIsAnExceptionThatNamesIt() {
    assertThatThrownBy(() -> Dealsmith.evaluate(Cli.spark().range(3).toDF()))
        .isInstanceOf(DealsmithException.class)
        .hasMessageContaining("input.columns.bid");
  }
}
