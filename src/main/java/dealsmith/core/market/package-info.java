/**
 * Auctions as data: blocks of bids in flat arrays, price levels and buyers. It knows what was bid,
 * and leaves to {@code sale} what an impression is worth to the buyer.
 *
 * <p>It uses no other part of {@code core}.
 */
package dealsmith.core.market;
