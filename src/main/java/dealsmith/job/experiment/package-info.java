/**
 * Reads an experiment back from a log, and sets up the next one. What it finds goes into the
 * summary as {@code experiment} and {@code input.measured_shading}.
 *
 * <p>It may use {@code core}, {@code io}, {@code job.settings}, {@code job.sample} and {@code job}.
 */
package dealsmith.job.experiment;
