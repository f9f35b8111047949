/**
 * What every format gives: a cursor with a row per bid, and a cell per column. A cell's text is the
 * same whatever type held it, so files of different formats agree on ids.
 *
 * <p>It uses no other part of {@code io.input}.
 */
package dealsmith.io.input.cursor;
