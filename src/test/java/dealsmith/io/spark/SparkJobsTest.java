package dealsmith.io.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dealsmith.testing.Cli;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class SparkJobsTest {
  @Test
  void dataStaysCachedOnlyIfItsJobSucceeds() {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(Cli.spark().sparkContext());
    JavaRDD<Integer> sound = spark.parallelize(List.of(4, 2), 2);
    JavaRDD<Integer> failing = spark.parallelize(List.of(4, 0), 2);

    assertThat(SparkJobs.cache("sound", sound, sound.map(n -> new JavaSerialized<>(8 / n))))
        .containsExactly(2, 4);
    assertThatThrownBy(
            () ->
                SparkJobs.cache("failing", failing, failing.map(n -> new JavaSerialized<>(8 / n))))
        .hasRootCauseInstanceOf(ArithmeticException.class);

    assertThat(spark.getPersistentRDDs()).containsKey(sound.id()).doesNotContainKey(failing.id());
    sound.unpersist(true);
  }

  @Test
  void valuesOfOneKeyAreGroupedOrMerged() {
    JavaRDD<Tuple2<Integer, JavaSerialized<Integer>>> pairs =
        JavaSparkContext.fromSparkContext(Cli.spark().sparkContext())
            .parallelize(List.of(1, 2, 3, 4, 5, 6, 7), 3)
            .map(n -> new Tuple2<>(n % 3, new JavaSerialized<>(n)));

    assertThat(
            SparkJobs.collect(
                "group",
                SparkJobs.grouped(pairs, 2).map(group -> new JavaSerialized<>(Set.copyOf(group)))))
        .containsExactlyInAnyOrder(Set.of(3, 6), Set.of(1, 4, 7), Set.of(2, 5));
    assertThat(
            SparkJobs.collect(
                "merge",
                SparkJobs.merged(pairs, 2, Integer::sum)
                    .map(sum -> new JavaSerialized<>(sum._1() + ":" + sum._2()))))
        .containsExactlyInAnyOrder("0:9", "1:12", "2:7");
  }
}
