package dealsmith.io.spark;

import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Runs Spark jobs under a label for the UI. */
public final class SparkJobs {
  private static final String DESCRIPTION = "spark.job.description";

  private SparkJobs() {}

  /** Caches some data by running a job on it, and leaves nothing cached if that job fails. */
  public static <T> List<T> cache(
      String label, JavaRDD<?> data, JavaRDD<JavaSerialized<T>> result) {
    data.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      return collect(label, result);
    } catch (Throwable e) {
      data.unpersist(false);
      throw e;
    }
  }

  /** Runs a job and unwraps its small result. The caller's own label is put back afterwards. */
  public static <T> List<T> collect(String label, JavaRDD<JavaSerialized<T>> result) {
    SparkContext spark = result.context();
    String before = spark.getLocalProperty(DESCRIPTION);
    spark.setJobDescription("Dealsmith: " + label);
    try {
      return Progress.watching(spark, result::collect).stream()
          .map(JavaSerialized::content)
          .toList();
    } finally {
      spark.setLocalProperty(DESCRIPTION, before);
    }
  }
}
