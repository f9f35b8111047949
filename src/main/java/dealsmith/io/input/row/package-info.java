/**
 * Cells to bids: the column mapping, filters, prices, currencies and times. It is the same for
 * every format, and counts each row that gives no bid.
 *
 * <p>It may use {@code cursor}, {@code vendor} and {@code settings}.
 */
package dealsmith.io.input.row;
