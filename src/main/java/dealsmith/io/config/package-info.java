/**
 * Typed, range-checked access to settings. Every failure names the key, its value and what would
 * fit.
 *
 * <p>It uses no other part of {@code io}.
 */
package dealsmith.io.config;
