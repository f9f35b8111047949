/**
 * What to tell the reader of a summary, decided once in {@code Report}. The console, the pages and
 * the tables only lay it out.
 *
 * <p>It may use {@code result}, {@code floors}, {@code io.config}, {@code io.text} and {@code
 * io.sheet}.
 */
package dealsmith.io.output.report;
