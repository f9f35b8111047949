package dealsmith.sample;

import dealsmith.storage.Parcel;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;

/** Runs Spark jobs under a label for the UI. */
public final class Jobs {
  private static final String DESCRIPTION = "spark.job.description";

  private Jobs() {}

  /** Runs a job and unwraps its small result. The caller's own label is put back afterwards. */
  public static <T> List<T> collect(String label, JavaRDD<Parcel<T>> result) {
    SparkContext spark = result.context();
    String before = spark.getLocalProperty(DESCRIPTION);
    spark.setJobDescription("Dealsmith: " + label);
    try {
      return result.collect().stream().map(Parcel::content).toList();
    } finally {
      spark.setLocalProperty(DESCRIPTION, before);
    }
  }
}
