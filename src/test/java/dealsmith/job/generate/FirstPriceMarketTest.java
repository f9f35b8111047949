package dealsmith.job.generate;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class FirstPriceMarketTest {
  private static Path generate(String... settings) {
    Path log = Cli.scratch();
    Cli.run("generate", "--output", log, "--auctions", 500, "generate.decimals=8", settings)
        .succeeds();
    return log;
  }

  @Test
  void bidsAreTheSameValuesShadedAndOneWinnerPaysItsBid() {
    Dataset<Row> values = Cli.spark().read().parquet(generate().toString());
    Path log =
        generate("generate.bid-shading=0.3", "generate.shading-spread=0", "generate.stray=0");
    Dataset<Row> bids = Cli.spark().read().parquet(log.toString());
    assertThat(
            values
                .groupBy("auction_id")
                .agg(
                    expr("sum(paid) AS paid"), expr("sort_array(collect_list(bid), false) AS bids"))
                .where("paid = if(size(bids) > 1, bids[1], 0)")
                .count())
        .as("at second price, the winner pays the next bid")
        .isEqualTo(500);
    assertThat(
            values
                .withColumnRenamed("bid", "worth")
                .join(bids, new String[] {"auction_id", "advertiser"})
                .where("abs(bid - 0.7 * worth) < 1e-7")
                .count())
        .isEqualTo(values.count())
        .isEqualTo(bids.count());
    assertThat(
            bids.groupBy("auction_id")
                .agg(Map.of("paid", "sum", "bid", "max"))
                .where("`sum(paid)` = `max(bid)`")
                .count())
        .isEqualTo(500);
    assertThat(Cli.evaluate(log, Cli.PAPER, "input.columns.paid=paid").path("warnings").toString())
        .contains("The log looks first-price, but input.auction is second-price");
  }
}
