/**
 * Figures, tables and JSON as text, so that every output spells a number the same way.
 *
 * <p>It reads and writes no files.
 */
package dealsmith.io.text;
