/**
 * A summary's floors as the files that a floors server loads. A file never lowers today's floors,
 * and whatever it cannot do is a warning.
 *
 * <p>It may use {@code result}, {@code io.config} and {@code io.text}.
 */
package dealsmith.io.output.floors;
