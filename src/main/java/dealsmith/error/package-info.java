/**
 * The one exception that reaches a user, and its kinds. Each message names the cause, the value and
 * the remedy. Public API.
 *
 * <p>It uses only the JDK.
 */
package dealsmith.error;
