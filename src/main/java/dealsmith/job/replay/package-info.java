/**
 * Reads a sheet or a summary into policies, with the user's edits, and runs them on a log. It
 * designs nothing, and opens the files of every earlier release.
 *
 * <p>It may use {@code job.sample}, {@code job.inspect}, {@code job.study}, {@code io} and {@code
 * core}.
 */
package dealsmith.job.replay;
