/**
 * Small helpers that belong to no layer.
 *
 * <p>It uses only the JDK.
 */
package dealsmith.common;
