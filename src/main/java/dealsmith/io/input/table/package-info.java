/**
 * Catalog tables: opening one, holding it at one version, and telling its days apart.
 *
 * <p>Connectors are reached only through Spark, and none is needed to compile. A table's metadata
 * only ever saves a scan: whether a day changed is decided by its rows.
 */
package dealsmith.io.input.table;
