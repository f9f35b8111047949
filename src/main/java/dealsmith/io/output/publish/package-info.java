/**
 * Replaces a folder's result, all or nothing, and touches no file that it did not write.
 *
 * <p>It may use {@code io.files}, and knows nothing of what the files hold.
 */
package dealsmith.io.output.publish;
