/**
 * The one scan, the ranking, the cached blocks, and a pass as a Spark job. An auction is sampled
 * whole, by the hash of its id. The driver holds sums, never the sample.
 *
 * <p>It may use {@code io.input}, {@code core} and {@code job.settings}.
 */
package dealsmith.job.sample;
