/**
 * Evaluates each complete day once, replays the deals that stood on it, and keeps the history. The
 * days' summaries are the record, and all else is rebuilt from them.
 *
 * <p>It may use the other jobs and {@code io}.
 */
package dealsmith.job.nightly;
