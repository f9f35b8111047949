/**
 * What every format gives: batches with a row per bid, whose columns hold the ids of entries. A
 * cell's text is the same whatever type held it, so files of different formats agree on ids.
 *
 * <p>It uses no other part of {@code io.input}.
 */
package dealsmith.io.input.cursor;
