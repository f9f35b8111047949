/**
 * JSON records, in lines or in one document. A broken record is counted, and the next is still
 * read.
 *
 * <p>It may use {@code source} and {@code cursor}.
 */
package dealsmith.io.input.format.json;
