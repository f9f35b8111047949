/**
 * Who buys what at what price: deals in priority order, then an auction of what they leave. The
 * rule of a deal is in {@code Purchase} and that of the auction in {@code Auction}. Nothing here
 * chooses terms.
 *
 * <p>It may use {@code market}, {@code pass} and {@code policy}.
 */
package dealsmith.core.sale;
