/**
 * The outside world: logs in, results out.
 *
 * <p>It may use Spark, Hadoop, {@code result}, {@code error} and {@code common}, but neither {@code
 * core} nor {@code job}.
 */
package dealsmith.io;
