package dealsmith.io.input.table;

import dealsmith.error.DealsmithException;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Opens tables, and tells a missing table or connector from a catalog or store that fails. */
public final class Catalog {
  private static final String CONNECTORS =
      """

        Iceberg needs the package org.apache.iceberg:iceberg-spark-runtime, and spark.sql.catalog.NAME=org.apache.iceberg.spark.SparkCatalog with its .type and its .uri or .warehouse.
        Delta needs io.delta:delta-spark, spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension and spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog.
        Hive needs org.apache.spark:spark-hive, spark.sql.catalogImplementation=hive and spark.hadoop.hive.metastore.uris.
        docs/running/tables.md has the versions and the commands.\
      """;

  private Catalog() {}

  /** The table of that name in the session's catalog. */
  public static Dataset<Row> open(String name) {
    try {
      return SparkSession.builder().getOrCreate().table(name);
    } catch (Exception
        | LinkageError e) { // Spark throws checked exceptions without declaring them.
      String start = "Cannot open the table " + name + ": " + sentence(e);
      if (lacksCode(e)) {
        throw DealsmithException.input(
            start
                + " A connector is missing, or was built for another version of Spark."
                + CONNECTORS);
      }
      throw isRefusal(e)
          ? DealsmithException.input(
              start
                  + " Check its name, and that Spark has its connector and its catalog."
                  + CONNECTORS)
          : failure(start, e);
    }
  }

  /** The rows that meet {@code input.table-filter}. */
  public static Dataset<Row> within(String name, Dataset<Row> table, String filter) {
    return reading(
        name,
        () -> {
          try {
            return filter.isBlank() ? table : table.where(filter);
          } catch (Exception e) {
            if (!isRefusal(e)) {
              throw e;
            }
            throw DealsmithException.usage(
                "Setting input.table-filter is \""
                    + filter
                    + "\", which Spark SQL refuses: "
                    + DealsmithException.reason(e));
          }
        });
  }

  /** Asks something of a table that did open, so that a failure is the store's or the catalog's. */
  static <T> T reading(String name, Supplier<T> question) {
    try {
      return question.get();
    } catch (DealsmithException e) {
      throw e;
    } catch (Exception e) {
      throw failure("Cannot read the table " + name + ": " + sentence(e), e);
    }
  }

  /** Whether Spark found fault with the query. It also wraps a metastore's failures this way. */
  static boolean isRefusal(Throwable thrown) {
    return ExceptionUtils.getThrowableList(thrown).stream()
        .allMatch(AnalysisException.class::isInstance);
  }

  private static boolean lacksCode(Throwable thrown) {
    return ExceptionUtils.getThrowableList(thrown).stream()
        .anyMatch(
            cause ->
                cause instanceof ClassNotFoundException
                    || cause instanceof NoClassDefFoundError
                    || cause instanceof IncompatibleClassChangeError
                    || String.valueOf(cause.getMessage())
                        .contains("Cannot find catalog plugin class"));
  }

  private static DealsmithException failure(String start, Throwable cause) {
    DealsmithException failure =
        DealsmithException.failure(
            start
                + " Check the catalog, the credentials, the permissions and the connection, and run"
                + " again.");
    failure.initCause(cause);
    return failure;
  }

  private static String sentence(Throwable thrown) {
    return DealsmithException.reason(thrown).replaceFirst("[.;\\s]*$", ".");
  }
}
