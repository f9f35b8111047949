/**
 * A summary or a history as an HTML page that needs no other file. Text from a log is escaped.
 *
 * <p>It may use {@code result}, {@code report}, {@code floors}, {@code io.config} and {@code
 * io.text}.
 */
package dealsmith.io.output.page;
