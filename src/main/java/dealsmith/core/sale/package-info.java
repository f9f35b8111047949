/**
 * Who buys what at what price: deals in priority order, then an auction of what they leave. The
 * rule of a deal is in {@code Purchase} and that of the auction in {@code AuctionRule}. Nothing
 * here chooses terms.
 *
 * <p>It may use {@code market} and {@code pass}.
 */
package dealsmith.core.sale;
