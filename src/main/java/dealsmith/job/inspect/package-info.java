/**
 * Describes a log, and warns of what looks wrong in it. A warning changes no figure.
 *
 * <p>It may use {@code job.sample} and {@code io}.
 */
package dealsmith.job.inspect;
