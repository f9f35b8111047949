/**
 * Runs stored or edited deals on a log, and designs nothing. It opens the summaries of every
 * earlier release.
 *
 * <p>It may use {@code job.sample}, {@code job.inspect}, {@code io} and {@code core}.
 */
package dealsmith.job.replay;
