/**
 * Tables that people open and save in a spreadsheet. Text from a log stays text in them.
 *
 * <p>It knows nothing of deals.
 */
package dealsmith.io.sheet;
