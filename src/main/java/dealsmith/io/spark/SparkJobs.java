package dealsmith.io.spark;

import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;

/** Runs Spark jobs under a label for the UI. */
public final class SparkJobs {
  private static final String DESCRIPTION = "spark.job.description";

  private SparkJobs() {}

  /** Runs a job and unwraps its small result. The caller's own label is put back afterwards. */
  public static <T> List<T> collect(String label, JavaRDD<JavaSerialized<T>> result) {
    SparkContext spark = result.context();
    String before = spark.getLocalProperty(DESCRIPTION);
    spark.setJobDescription("Dealsmith: " + label);
    try {
      return result.collect().stream().map(JavaSerialized::content).toList();
    } finally {
      spark.setLocalProperty(DESCRIPTION, before);
    }
  }
}
