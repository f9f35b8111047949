/**
 * What the jobs that design and the jobs that replay share: running policies over a sample, and
 * turning their ledgers into the records of a summary.
 *
 * <p>It may use {@code job.sample}, {@code job.settings} and {@code core}, but no job.
 */
package dealsmith.job.study;
