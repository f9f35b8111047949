/** Estimates how far the bids of a first-price log lie below their values. */
package dealsmith.core.shading;
