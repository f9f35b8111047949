/**
 * A piece of a file, as bytes or as text. Readers reach the store only through here, so a failing
 * store is never taken for a damaged file.
 *
 * <p>It may use {@code io.files}.
 */
package dealsmith.io.input.source;
