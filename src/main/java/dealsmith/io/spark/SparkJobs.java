package dealsmith.io.spark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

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

  /**
   * Brings together the values that share a key. A partition's values must fit in memory: unlike
   * {@code groupByKey}, this never spills, and so need not size up every value's objects as they
   * arrive.
   */
  public static <K, V> JavaRDD<List<V>> grouped(
      JavaRDD<Tuple2<K, JavaSerialized<V>>> pairs, int partitions) {
    return JavaPairRDD.fromJavaRDD(pairs)
        .partitionBy(new HashPartitioner(partitions))
        .mapPartitions(
            held -> {
              Map<K, List<V>> groups = new LinkedHashMap<>();
              held.forEachRemaining(
                  pair ->
                      groups
                          .computeIfAbsent(pair._1(), key -> new ArrayList<>())
                          .add(pair._2().content()));
              return groups.values().iterator();
            });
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
