/**
 * All settings, merged and checked before any log is read. A default never changes, since that
 * would redo stored nights.
 *
 * <p>It uses no other part of {@code job}.
 */
package dealsmith.job.settings;
