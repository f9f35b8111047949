/**
 * Writes synthetic logs from a seed.
 *
 * <p>It may use {@code io}, {@code job.settings} and {@code job.replay}, and the records of {@code
 * core} that state an experiment or a policy.
 */
package dealsmith.job.generate;
