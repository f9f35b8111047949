/**
 * Delimited text: finds the delimiter and the header, and follows a later header where exports were
 * joined.
 *
 * <p>It may use {@code source} and {@code cursor}.
 */
package dealsmith.io.input.format.csv;
