package dealsmith.io.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dealsmith.testing.Cli;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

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
}
