/**
 * Parquet, read a page at a time and only in the chosen columns.
 *
 * <p>It may use {@code source} and {@code cursor}.
 */
package dealsmith.io.input.format.parquet;
