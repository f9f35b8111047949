package dealsmith.io.input;

import dealsmith.testing.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableFoldersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "Iceberg, metadata/00003-5f1c.metadata.json",
    "Delta, _delta_log/00000000000000000000.json",
    "Hudi, .hoodie/hoodie.properties"
  })
  void aFolderAboveAtOrUnderATableIsRefusedUnlessAllowed(String kind, String marker) {
    Path table = folder.resolve("bids");
    Path file = Cli.write(table.resolve("data/date=1/part.csv"), Sources.CSV);
    Cli.write(table.resolve(marker), "{}");
    for (Object input :
        new Object[] {folder, table, file.getParent(), table + "/*", table + "/data/*/*.csv"}) {
      Cli.refusal(input).fails(3, table + " is", kind, "table:", "input.allow-table-folders");
    }
    Sources.assertClean(table, "input.allow-table-folders=true");
    Sources.assertClean(file);
  }

  @Test
  void anyOtherFolderMayBeCalledMetadata() {
    Cli.write(folder.resolve("metadata/site.metadata.json"), "{}");
    Sources.assertClean(Cli.write(folder.resolve("data/part.csv"), Sources.CSV).getParent());
  }
}
