/**
 * A summary or a history as an HTML page that needs no other file. Text from a log is escaped.
 *
 * <p>It may use {@code result}, {@code advice} and {@code io.text}.
 */
package dealsmith.io.output.page;
