/**
 * A summary as files, registered in {@code ResultFiles}. Every file is made from the summary alone.
 *
 * <p>It may use {@code result}, {@code io.text} and {@code io.sheet}.
 */
package dealsmith.io.output;
