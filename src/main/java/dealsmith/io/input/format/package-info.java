/**
 * The file formats, registered in {@code InputFormat}. Each turns a source into a cursor, and knows
 * no column's meaning. One that needs several files has its own package.
 *
 * <p>It may use {@code source} and {@code cursor}.
 */
package dealsmith.io.input.format;
