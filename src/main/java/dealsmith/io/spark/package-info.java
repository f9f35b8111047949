/**
 * What every Spark job of ours needs: a label, and payloads that work under any serializer.
 *
 * <p>It uses no other part of {@code io}.
 */
package dealsmith.io.spark;
