package dealsmith.io.input;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * The column batches of a query that Spark would answer by scanning files and turning the batches
 * into rows. A query with any other step, such as a filter or a renamed column, has none.
 */
record BareScan(FileSourceScanExec scan, JavaRDD<ColumnarBatch> batches) {
  /**
   * The scan of at least the needed columns of a table.
   *
   * @param select gives some of the table's columns
   */
  static Optional<BareScan> of(List<String> needed, Function<List<String>, Dataset<Row>> select) {
    SparkPlan plan = plan(select.apply(needed));
    // A scan gives its partition columns unasked. Asking for them too leaves nothing to project,
    // unless the projection did more than drop them.
    if (plan instanceof ProjectExec project && scan(project.child()).isPresent()) {
      try {
        plan = plan(select.apply(names(project.child())));
      } catch (Exception e) {
        // The table has dropped, doubled or redefined such a column. Its rows are still good.
        return Optional.empty();
      }
    }
    return scan(plan)
        .filter(scan -> names(scan).containsAll(needed))
        .map(scan -> new BareScan(scan, scan.executeColumnar().toJavaRDD()));
  }

  private static SparkPlan plan(Dataset<Row> query) {
    SparkPlan plan = query.queryExecution().executedPlan();
    return plan instanceof WholeStageCodegenExec stage ? stage.child() : plan;
  }

  private static Optional<FileSourceScanExec> scan(SparkPlan plan) {
    return plan instanceof ColumnarToRowExec rows
            && rows.child() instanceof InputAdapter input
            && input.child() instanceof FileSourceScanExec scan
        ? Optional.of(scan)
        : Optional.empty();
  }

  private static List<String> names(SparkPlan plan) {
    return List.of(plan.schema().fieldNames());
  }
}
