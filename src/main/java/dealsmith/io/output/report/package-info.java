/**
 * What a summary means, in sentences, so that the console and the pages say the same.
 *
 * <p>It may use {@code result} and {@code io.text}.
 */
package dealsmith.io.output.report;
