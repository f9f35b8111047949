/**
 * Access to any Hadoop file system, from the driver or a task, and the decoding of text.
 *
 * <p>It uses no other part of {@code io}.
 */
package dealsmith.io.files;
