/**
 * Replaces a folder's result, all or nothing, touches no file that it did not write, and keeps a
 * copy of any that the user has changed.
 *
 * <p>It may use {@code io.files}, and knows nothing of what the files hold.
 */
package dealsmith.io.output.publish;
