/**
 * A summary as files for programs: tables, sheets and ad servers' formats. An export gives bytes,
 * and writes nothing.
 *
 * <p>It may use {@code result}, {@code report}, {@code floors}, {@code io.config}, {@code io.text}
 * and {@code io.sheet}.
 */
package dealsmith.io.output.export;
