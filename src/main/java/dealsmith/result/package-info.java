/**
 * What a run found, as plain records: the summary. Public API, and stored by users, so fields are
 * only added, and a new one may be null.
 *
 * <p>It uses only the JDK.
 */
package dealsmith.result;
