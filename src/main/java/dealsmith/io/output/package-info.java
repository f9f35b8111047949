/**
 * A summary as files, registered in {@code ResultFiles}, and as text for a terminal. All of it is
 * made from the summary alone.
 *
 * <p>It may use the packages below it but {@code publish}, and {@code result} and {@code io.text}.
 */
package dealsmith.io.output;
