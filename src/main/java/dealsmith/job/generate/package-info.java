/**
 * Writes synthetic logs from a seed.
 *
 * <p>It may use {@code io} and {@code job.settings}.
 */
package dealsmith.job.generate;
