package dealsmith.io.spark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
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
    return gathered(
            pairs,
            partitions,
            (List<V> group, V value) -> {
              List<V> all = group == null ? new ArrayList<>() : group;
              all.add(value);
              return all;
            })
        .map(Tuple2::_2);
  }

  /** The same, but it holds only one value for each key, into which it merges the others. */
  public static <K, V> JavaRDD<Tuple2<K, V>> merged(
      JavaRDD<Tuple2<K, JavaSerialized<V>>> pairs, int partitions, Function2<V, V, V> merge) {
    return gathered(
        pairs, partitions, (V all, V value) -> all == null ? value : merge.call(all, value));
  }

  private static <K, V, A> JavaRDD<Tuple2<K, A>> gathered(
      JavaRDD<Tuple2<K, JavaSerialized<V>>> pairs,
      int partitions,
      Function2<@Nullable A, V, A> add) {
    return JavaPairRDD.fromJavaRDD(pairs)
        .partitionBy(new HashPartitioner(partitions))
        .mapPartitions(
            held -> {
              Map<K, A> groups = new LinkedHashMap<>();
              while (held.hasNext()) {
                Tuple2<K, JavaSerialized<V>> pair = held.next();
                groups.put(pair._1(), add.call(groups.get(pair._1()), pair._2().content()));
              }
              return groups.entrySet().stream()
                  .map(group -> new Tuple2<>(group.getKey(), group.getValue()))
                  .iterator();
            });
  }

  /** Runs a job and unwraps its small result. The caller's own label is put back afterwards. */
  public static <T> List<T> collect(String label, JavaRDD<JavaSerialized<T>> result) {
    SparkContext spark = result.context();
    String before = spark.getLocalProperty(DESCRIPTION);
    spark.setJobDescription("Dealsmith: " + label);
    try {
      List<JavaSerialized<T>> all = await(spark, result.collectAsync());
      // A caller's Dataset may be waiting for its first job to write a checkpoint.
      result.rdd().doCheckpoint();
      return all.stream().map(JavaSerialized::content).toList();
    } finally {
      spark.setLocalProperty(DESCRIPTION, before);
    }
  }

  /**
   * Waits for a job, and cancels it if this thread is interrupted. Spark's plain {@code collect}
   * would leave it running, and takes several times as long to start a job.
   */
  private static <T> T await(SparkContext spark, JavaFutureAction<T> job) {
    try {
      return Progress.watching(spark, job);
    } catch (InterruptedException e) {
      job.cancel(true);
      return ExceptionUtils.rethrow(e);
    } catch (ExecutionException e) {
      return ExceptionUtils.rethrow(e.getCause());
    } finally {
      if (spark.progressBar().isDefined()) {
        spark.progressBar().get().finishAll();
      }
    }
  }
}
