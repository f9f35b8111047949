/**
 * A summary as text for a terminal.
 *
 * <p>It may use {@code result}, {@code io.text} and the other outputs.
 */
package dealsmith.io.output.console;
