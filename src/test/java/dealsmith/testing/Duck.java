package dealsmith.testing;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** DuckDB, as a second writer and reader of Parquet and CSV. */
public final class Duck {
  private Duck() {}

  /** Writes a query's rows to a file. */
  public static Path copy(String query, Path file, String options) {
    Cli.write(file, "");
    rows("COPY (" + query + ") TO '" + file + "' (" + options + ")");
    return file;
  }

  /** A statement's rows, as text. */
  public static List<List<String>> rows(String sql) {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:")) {
      return rows(connection, sql);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The same in a database that stays open. */
  public static List<List<String>> rows(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      List<List<String>> rows = new ArrayList<>();
      ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
      while (result != null && result.next()) {
        List<String> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getString(column));
        }
        rows.add(row);
      }
      return rows;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
