package dealsmith;

import dealsmith.result.AdUnit;
import dealsmith.result.Summary;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The example in docs/running/java.md, which {@link LibraryTest} holds to this text. */
final class LibraryExample {
  private LibraryExample() {}

  static double gain(SparkSession spark, String folder) {
    Dataset<Row> bids = spark.table("bids").where("bid < 1000");
    Summary summary = Dealsmith.evaluate(bids, "ad-units.top=2", "terms.buyer-share=0.3");
    Dealsmith.write(summary, spark, folder);
    double gain = 0;
    for (AdUnit unit : summary.adUnits()) {
      gain += unit.proposal().gain();
    }
    return gain;
  }
}
